#include "guard.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/ucontext.h>
#include <unistd.h>
#include <unwind.h>

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <thread>

namespace cppscope_kernel {
namespace {

// Debuggers pass this signal on without stopping.
constexpr int tick_signal = SIGURG;
constexpr int tick_microseconds = 10'000;
constexpr int ticks_per_level = 5;
constexpr int ticks_until_forced = 100;

pthread_t cell_thread;
pid_t kernel_process;
int fatal_descriptor;
sigjmp_buf landing;
char reason[256];
std::atomic<bool> armed, pending, in_host, checking_heap;
int ticks;

[[noreturn]] void leave(Outcome outcome) {
  armed = false;
  siglongjmp(landing, outcome);
}

[[noreturn]] void die(const char* where) {
  char text[512];
  write(fatal_descriptor, text, snprintf(text, sizeof text, "%s %s", reason, where));
  for (int i = 0; i < 500; ++i) usleep(10'000);
  _exit(1);
}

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

// Null for code that Cling compiled, which belongs to no file.
void* library_of(uintptr_t address) {
  Dl_info info;
  return dladdr(reinterpret_cast<void*>(address), &info) ? info.dli_fbase : nullptr;
}

template <class Function>
bool beside(uintptr_t address, Function* function) {
  return library_of(address) == library_of(reinterpret_cast<uintptr_t>(function));
}

// Visits the frames that Cling compiled, innermost first, while `visit` returns true.
template <class Visit>
void walk(Visit visit) {
  _Unwind_Backtrace(
      [](_Unwind_Context* frame, void* data) {
        uintptr_t address = _Unwind_GetIP(frame);
        bool go_on = !address || library_of(address) || (*static_cast<Visit*>(data))(frame);
        return go_on ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &visit);
}

#if defined(__x86_64__) && defined(__linux__)
// It has no unwind table, so an exception that meets it ends in on_terminate.
extern "C" void cppscope_kernel_detour();
asm(".pushsection .text\n nop\n"
    "cppscope_kernel_detour: and $-16, %rsp\n call cppscope_kernel_leave_interrupted@PLT\n"
    ".popsection");

uintptr_t* detoured_slot;
uintptr_t detoured_address;

void undo_detour() {
  if (detoured_slot) *detoured_slot = detoured_address;
  detoured_slot = nullptr;
}

// Makes the call that `frame` is waiting for return to the detour instead.
void detour(_Unwind_Context* frame) {
  auto slot = reinterpret_cast<uintptr_t*>(_Unwind_GetCFA(frame)) - 1;
  if (*slot != _Unwind_GetIP(frame)) return;
  detoured_slot = slot;
  detoured_address = *slot;
  *slot = reinterpret_cast<uintptr_t>(cppscope_kernel_detour);
}

void forget_detour() { detoured_slot = nullptr; }
#else
void undo_detour() {}
void detour(_Unwind_Context*) {}
void forget_detour() {}
#endif

// Leaving from the middle of malloc or push_back would damage the heap or the vector. So wait for
// control to be back in the outermost frame, and go one level deeper whenever that takes too long.
// The first level to succeed is the one that holds the loop.
void on_tick(int, siginfo_t*, void* context) {
  if (!armed || !pending || in_host || !on_cell_thread()) return;
  uintptr_t at = program_counter(context);
  // The unwinder is not re-entrant, and the detour is already on its way out.
  if (beside(at, _Unwind_Backtrace) || beside(at, on_tick)) return;
  undo_detour();
  int depth = 0;
  walk([&](_Unwind_Context*) { return ++depth; });
  if (depth == 0) return;  // Still compiling.

  int level = 1 + ticks++ / ticks_per_level;
  bool overdue = ticks > ticks_until_forced;
  if (!library_of(at) && (depth <= level || overdue)) leave(interrupted);
  // A library call that does not return, such as a join. The C library is left only where it waits.
  static uintptr_t last;
  static int repeats;
  repeats = at == last ? repeats + 1 : 0;
  last = at;
  if (ticks > 2 * ticks_until_forced && (repeats > 20 || !beside(at, malloc))) leave(interrupted);

  int skip = overdue ? 0 : depth - level;
  walk([&](_Unwind_Context* frame) {
    if (skip-- > 0) return true;
    detour(frame);
    return false;
  });
}

bool overflows_stack(uintptr_t address) {
  static const uintptr_t bottom = [] {
    void* low = nullptr;
#ifdef __linux__
    pthread_attr_t attributes;
    size_t size;
    pthread_getattr_np(cell_thread, &attributes);
    pthread_attr_getstack(&attributes, &low, &size);
#endif
    return reinterpret_cast<uintptr_t>(low);
  }();
  constexpr uintptr_t reach = 1 << 20;
  return bottom && address + reach > bottom && address < bottom + reach;
}

void describe(int signal, void* address) {
  auto at = reinterpret_cast<uintptr_t>(address);
  if (signal == SIGABRT) {
    strcpy(reason, "The program aborted (SIGABRT), as it does after a failed assertion.");
  } else if (signal == SIGFPE) {
    strcpy(reason, "Arithmetic fault (SIGFPE), such as an integer division by zero.");
  } else if (signal == SIGILL || signal == SIGTRAP) {
    strcpy(reason, "Illegal instruction (SIGILL), as when a function ends without a return.");
  } else if (overflows_stack(at)) {
    strcpy(reason, "Stack overflow (SIGSEGV), from endless recursion or a huge local array.");
  } else {
    snprintf(reason, sizeof reason, "%s: invalid memory access at address 0x%zx%s.",
             signal == SIGBUS ? "Bus error (SIGBUS)" : "Segmentation fault (SIGSEGV)", size_t(at),
             at < 4096 ? ", probably through a null pointer" : "");
  }
}

[[noreturn]] void abandon(Outcome outcome, bool known_as_user_code) {
  if (!on_cell_thread()) die("It happened in a thread that the program started.");
  if (!armed || in_host) die("It happened outside the cell's code, so memory is probably damaged.");
  armed = false;  // The walk may crash too.
  undo_detour();
  if (!known_as_user_code && !inside_user_code()) die("It happened in the compiler.");
  leave(outcome);
}

// A debugger that dies leaves its traps, or a single step, to the program. The bridge then puts the
// code back. A trap that stays is the program's own.
bool outlives_debugger([[maybe_unused]] siginfo_t* info, [[maybe_unused]] void* context) {
#if defined(__x86_64__) && defined(__linux__)
  constexpr greg_t single_step = 0x100;
  auto& registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  if (info->si_code == TRAP_TRACE || info->si_code == TRAP_BRKPT) {
    registers[REG_EFL] &= ~single_step;
    return true;
  }
  if (info->si_code != SI_KERNEL) return false;
  auto trap = reinterpret_cast<volatile unsigned char*>(registers[REG_RIP] - 1);
  if (trap[0] == 3 && trap[-1] == 0xcd) return false;  // `int $3`, which no debugger uses.
  for (int i = 0; i < 500 && *trap == 0xcc; ++i) usleep(10'000);
  if (*trap == 0xcc) return false;
  --registers[REG_RIP];
  registers[REG_EFL] &= ~single_step;
  return true;
#else
  return false;
#endif
}

void on_crash(int signal, siginfo_t* info, void* context) {
  if (signal == SIGTRAP && outlives_debugger(info, context)) return;
  describe(signal, info->si_addr);
  abandon(crashed, !library_of(program_counter(context)));
}

void on_terminate() {
  if (armed && pending && on_cell_thread()) leave(interrupted);
  strcpy(reason, "std::terminate was called.");
  try {
    if (auto thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::exception& error) {
    snprintf(reason, sizeof reason, "std::terminate was called for an exception: %s.", error.what());
  } catch (...) {
  }
  abandon(crashed, false);
}

void keep_time() {
  for (int stuck = 0;; usleep(pending ? tick_microseconds : 3 * tick_microseconds)) {
    if (armed && pending) pthread_kill(cell_thread, tick_signal);
    stuck = checking_heap ? stuck + 1 : 0;
    if (stuck > 60) die("The heap is damaged.");
  }
}

void handle(int signal, void (*handler)(int, siginfo_t*, void*), int flags) {
  struct sigaction action = {};
  action.sa_sigaction = handler;
  action.sa_flags = SA_SIGINFO | flags;
  sigaddset(&action.sa_mask, tick_signal);
  sigaction(signal, &action, nullptr);
}

}  // namespace

bool on_cell_thread() { return pthread_equal(pthread_self(), cell_thread); }

bool inside_user_code() {
  bool found = false;
  walk([&](_Unwind_Context*) { return !(found = true); });
  return found;
}

void install_guard(int descriptor) {
  cell_thread = pthread_self();
  kernel_process = getpid();
  fatal_descriptor = descriptor;
  // Both allocate on first use, which a signal handler must not.
  overflows_stack(0);
  inside_user_code();
  static char spare_stack[1 << 18];
  stack_t stack = {};
  stack.ss_sp = spare_stack;
  stack.ss_size = sizeof spare_stack;
  sigaltstack(&stack, nullptr);
  for (int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT}) {
    handle(signal, on_crash, SA_ONSTACK | SA_NODEFER);
  }
  // The first tick comes at once, so that a cell paused in a debugger runs no further.
  handle(SIGINT, [](int, siginfo_t*, void*) { pending = true, raise(tick_signal); }, SA_RESTART);
  handle(tick_signal, on_tick, SA_RESTART);
  signal(SIGTERM, SIG_DFL);
  std::set_terminate(on_terminate);
  std::thread(keep_time).detach();
}

Outcome guarded(const std::function<Outcome()>& work, std::string& description) {
  ticks = 0;
  forget_detour();
  if (int outcome = sigsetjmp(landing, true)) {
    // A crash inside malloc keeps its lock, and then this never returns.
    checking_heap = true;
    void* volatile block = malloc(1 << 16);
    free(block);
    checking_heap = false;
    description = reason;
    return Outcome(outcome);
  }
  armed = true;
  Outcome outcome = work();
  armed = false;
  return outcome;
}

void call_host(const std::function<void()>& call) {
  in_host = true;
  call();
  in_host = false;
  if (armed && pending) leave(interrupted);
}

extern "C" {

void cppscope_kernel_leave_interrupted() { leave(interrupted); }
bool cppscope_kernel_interrupted() { return pending; }
void cppscope_kernel_clear_interrupt() { pending = false; }

void cppscope_kernel_exit(int status) {
  if (getpid() != kernel_process) exit(status);  // A child that the program forked.
  snprintf(reason, sizeof reason, "The program called exit(%d).", status);
  abandon(exited, true);
}
}

}  // namespace cppscope_kernel
