// Gets out of user code that is interrupted or crashes.
#pragma once

#include <functional>
#include <string>

#include "stack.hpp"

namespace cppscope_kernel {

// cling.py has the same numbers.
enum Outcome { ok, compile_error, exception, interrupted, crashed, exited };

// Call once, on the thread that runs cells. `on_fatal` gets the description of a crash that cannot
// be survived, inside a signal handler. The process ends a few seconds after it returns.
void install_guard(void (*on_fatal)(const char* description));

// The outcome of `work`, or the reason why it was abandoned, with `description` set.
Outcome guarded(const std::function<Outcome()>& work, std::string& description);

// Where the latest crash or interrupt happened.
const Trace& last_trace();

bool on_cell_thread();

// Whether this thread is inside `guarded`.
bool is_guarded();

extern "C" bool cppscope_kernel_interrupted();
extern "C" void cppscope_kernel_clear_interrupt();

// Calls Python, whose frames must never be abandoned, then honours a pending interrupt.
void call_host(const std::function<void()>& call);

}  // namespace cppscope_kernel
