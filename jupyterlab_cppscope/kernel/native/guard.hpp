// Gets out of user code that is interrupted or crashes.
#pragma once

#include <functional>
#include <string>

namespace cppscope_kernel {

// cling.py has the same numbers.
enum Outcome { ok, compile_error, exception, interrupted, crashed, exited };

// Call once, on the thread that runs cells. A crash that cannot be survived is described on
// `fatal_descriptor`, and the process ends a few seconds later.
void install_guard(int fatal_descriptor);

// The outcome of `work`, or the reason why it was abandoned, with `description` set.
Outcome guarded(const std::function<Outcome()>& work, std::string& description);

bool on_cell_thread();

// Calls Python, whose frames must never be abandoned, then honours a pending interrupt.
void call_host(const std::function<void()>& call);

}  // namespace cppscope_kernel
