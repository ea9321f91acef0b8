// Included into xeus-cpp. Its JIT does not tell debuggers where it has put the section .bss, which
// would hold every global that starts as zero or has a constructor.
#pragma clang section bss = ".data"
