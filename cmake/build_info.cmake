# Run at every build. Rewrites OUTPUT only when the commit or the edits have changed, so an unchanged tree rebuilds nothing.
set(commit "unknown")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --abbrev=12 --dirty=+modified --exclude=*
                  OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit ${described})
  endif()
  # Two builds with different edits are different builds.
  if(described MATCHES "modified$")
    execute_process(COMMAND git -C ${SOURCE} diff --no-ext-diff HEAD -- . :!docs :!reference_cases OUTPUT_VARIABLE edits ERROR_QUIET)
    string(SHA256 edits "${edits}")
    string(SUBSTRING ${edits} 0 8 edits)
    string(APPEND commit .${edits})
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#pragma once
#define KISO_VERSION "@VERSION@"
#define KISO_COMMIT "@commit@"
#define KISO_COMPILER "@COMPILER@"
]] @ONLY)
