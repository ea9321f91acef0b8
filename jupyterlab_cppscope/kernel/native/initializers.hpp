// Runs each variable's initializer once, although Cling compiles a notebook in many parts.
#pragma once

namespace cppscope_kernel {

// Constructs the thread_local variables that this thread does not have yet.
void initialize_thread();

}  // namespace cppscope_kernel
