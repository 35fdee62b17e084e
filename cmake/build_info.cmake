# Run at every build. Rewrites OUTPUT only when the commit has changed, so an unchanged tree rebuilds nothing.
set(commit "unknown")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --abbrev=12 --dirty=+modified --exclude=*
                  OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#pragma once
#define KISO_VERSION "@VERSION@"
#define KISO_COMMIT "@commit@"
#define KISO_COMPILER "@COMPILER@"
]] @ONLY)
