// Finds the frames that Cling compiled on the stack of the thread that runs cells.
#pragma once

#include <cstdint>

namespace cppscope_kernel {

// Whose instruction the thread was at.
enum class Place { cell, c_library, unwinder, kernel, elsewhere };

// An address in the running instruction of each of the innermost frames that Cling compiled.
struct Trace {
  static constexpr int capacity = 64;

  uintptr_t addresses[capacity];
  int size = 0;

  // False once it is full.
  bool add(uintptr_t address) {
    if (size < capacity) addresses[size++] = address;
    return size < capacity;
  }
};

// Counts only the frames that Cling compiled.
class Stack {
 public:
  static constexpr int known_levels = 32;

  Place place = Place::elsewhere;
  int depth = 0;
  bool damaged = false;  // The frames that are counted come before the damage.
  Trace trace;

  // Where the call that a frame waits for keeps its return address. Null if it waits for none.
  // Level 1 is the outermost frame, and a level beyond the depth is the innermost.
  uintptr_t* slot(int level) const {
    return level >= depth ? innermost : outer[(depth - level) % known_levels];
  }

  void add_caller(uintptr_t* slot) {
    (depth ? outer[depth % known_levels] : innermost) = slot;
    ++depth;
  }

 private:
  uintptr_t* innermost = nullptr;
  uintptr_t* outer[known_levels] = {};
};

// Takes over the handler of `signal`, which is free again after the call.
void start_stack_reader(int signal);

// For a signal handler on the cell's thread, with that handler's context. Null if the reading
// stands still for `patience` milliseconds, as it does when this thread holds a lock that it needs.
// A `shallow` reading ends when the trace is full.
const Stack* read_stack(void* context, int patience, bool shallow);

// For the handler of a crash. It does not return if the crash is the stack reader's.
void rescue_stack_reader();

uintptr_t program_counter(void* context);

// Not for signal handlers.
Trace current_trace();
bool inside_user_code();

}  // namespace cppscope_kernel
