// The unwinder and dladdr take locks, and the unwinder allocates when it first meets new code. A
// signal handler that called them would wait for ever whenever it had interrupted malloc, a throw
// or dlsym. So a thread of its own reads the stack, while the handler waits and can give up.
#include "stack.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/ucontext.h>
#include <unistd.h>
#include <unwind.h>

#include <atomic>
#include <cstdlib>
#include <thread>

namespace cppscope_kernel {
namespace {

pthread_t reader;
int doorbell[2];
sigjmp_buf rescue;
std::atomic<bool> started, reading;
// Requests are numbered. `wanted` is 0 while no handler waits.
std::atomic<uint64_t> wanted, answered, progress;
ucontext_t request;
bool request_is_shallow;
Stack answer;

// Null for code that Cling compiled, which belongs to no file.
void* library_of(uintptr_t address) {
  Dl_info info;
  return dladdr(reinterpret_cast<void*>(address), &info) ? info.dli_fbase : nullptr;
}

Place place_of(uintptr_t address) {
  void* library = library_of(address);
  auto holds = [&](auto* function) { return library == library_of(uintptr_t(function)); };
  if (!library) return Place::cell;
  if (holds(malloc)) return Place::c_library;
  if (holds(_Unwind_Backtrace)) return Place::unwinder;
  return holds(place_of) ? Place::kernel : Place::elsewhere;
}

// Visits frames, innermost first, while `visit` returns true.
template <class Visit>
void walk(Visit visit) {
  _Unwind_Backtrace(
      [](_Unwind_Context* frame, void* data) {
        uintptr_t address = _Unwind_GetIP(frame);
        bool go_on = (*static_cast<Visit*>(data))(frame, address && !library_of(address));
        return go_on ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &visit);
}

// A caller's own address is that of the instruction after its call, which may be on the next line.
uintptr_t running_address(_Unwind_Context* frame) {
  int is_exact = 0;
  uintptr_t address = _Unwind_GetIPInfo(frame, &is_exact);
  return is_exact ? address : address - 1;
}

void read_frames(uint64_t number) {
  answer.place = place_of(program_counter(&request));
  walk([&](_Unwind_Context* frame, bool is_cell) {
    // A handler that gave up has let its stack change.
    if (wanted != number) return false;
    ++progress;
    if (!is_cell) return true;
    auto slot = reinterpret_cast<uintptr_t*>(_Unwind_GetCFA(frame)) - 1;
    // A frame that the signal stopped has no slot, and after an overflow no memory there either.
    const uintptr_t address = running_address(frame), resumes_at = _Unwind_GetIP(frame);
    answer.add_caller(address != resumes_at && *slot == resumes_at ? slot : nullptr);
    return answer.trace.add(address) || !request_is_shallow;
  });
}

// A signal handler that never returns. The unwinder goes on from a handler to the registers in its
// context, so putting another thread's there leads it onto that thread's stack.
void serve(int, siginfo_t*, void* context) {
  auto& registers = static_cast<ucontext_t*>(context)->uc_mcontext;
  const auto own = registers;
  reader = pthread_self();
  started = true;
  for (char ring;;) {
    read(doorbell[0], &ring, 1);
    const uint64_t number = wanted;
    if (number == 0 || number == answered) continue;
    answer = {};
    registers = request.uc_mcontext;
    if (sigsetjmp(rescue, true) == 0) {
      reading = true;
      read_frames(number);
    } else {
      answer.damaged = true;
    }
    reading = false;
    // A call through a bad pointer has no frame that the unwinder knows.
    if (request_is_shallow && answer.depth == 0 && answer.place == Place::cell) {
      answer.add_caller(nullptr);
    }
    registers = own;
    answered = number;
  }
}

}  // namespace

uintptr_t program_counter(void* context) {
  auto& machine = static_cast<ucontext_t*>(context)->uc_mcontext;
#if defined(__APPLE__) && defined(__aarch64__)
  return machine->__ss.__pc;
#elif defined(__APPLE__)
  return machine->__ss.__rip;
#elif defined(__aarch64__)
  return machine.pc;
#else
  return machine.gregs[REG_RIP];
#endif
}

void start_stack_reader(int signal) {
  if (pipe(doorbell) != 0) abort();
  for (int end : doorbell) fcntl(end, F_SETFD, FD_CLOEXEC);
  struct sigaction action = {};
  action.sa_sigaction = serve;
  action.sa_flags = SA_SIGINFO;
  // Its handler raises `signal`, which stays blocked in the reader.
  sigaddset(&action.sa_mask, SIGINT);
  sigaction(signal, &action, nullptr);
  std::thread([signal] {
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal);
    pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
    raise(signal);
  }).detach();
  while (!started) usleep(100);
}

const Stack* read_stack(void* context, int patience, bool shallow) {
  static uint64_t number;
  request.uc_mcontext = static_cast<ucontext_t*>(context)->uc_mcontext;
  request_is_shallow = shallow;
  wanted = ++number;
  write(doorbell[1], "", 1);
  // Counts sleeps, not time, since a debugger may stop the whole process.
  for (int still = 0; answered != number && still < patience;) {
    uint64_t before = progress;
    usleep(1000);
    still = progress == before ? still + 1 : 0;
  }
  bool done = answered == number;
  wanted = 0;
  return done ? &answer : nullptr;
}

void rescue_stack_reader() {
  if (reading && pthread_equal(pthread_self(), reader)) siglongjmp(rescue, 1);
}

Trace current_trace() {
  Trace trace;
  walk([&](_Unwind_Context* frame, bool is_cell) {
    return !is_cell || trace.add(running_address(frame));
  });
  return trace;
}

bool inside_user_code() {
  bool found = false;
  walk([&](_Unwind_Context*, bool is_cell) { return !(found = is_cell); });
  return found;
}

}  // namespace cppscope_kernel
