#pragma once

// Compiles a function once for each width of vector instruction, and picks the widest that the processor has when
// the program starts. So one binary runs on any x86-64.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define KISO_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define KISO_VECTORISED
#endif
