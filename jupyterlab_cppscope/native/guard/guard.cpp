#include "guard.hpp"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/ucontext.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <thread>
#include <utility>

namespace cppscope_kernel {
namespace {

// Debuggers pass this signal on without stopping.
constexpr int tick_signal = SIGURG;
constexpr int tick_microseconds = 10'000;
constexpr int ticks_per_level = 5;
constexpr int ticks_until_forced = 100;
static_assert(1 + ticks_until_forced / ticks_per_level <= Stack::known_levels);
// A deep stack is slow to read, so it counts as several ticks.
constexpr int frames_per_tick = 1000;
// Milliseconds to wait for the stack to be read. A tick can try again, and a crash cannot. The
// first tick tries harder, since a cell that was paused in a debugger should run no further.
constexpr int tick_patience = 40;
constexpr int first_tick_patience = 400;
constexpr int crash_patience = 2000;

constexpr char in_compiler[] = "It happened in the compiler.";

pthread_t cell_thread;
pid_t kernel_process;
void (*report_fatal)(const char*);
sigjmp_buf landing;
char reason[256];
Trace trace;
std::atomic<bool> armed, pending, in_host, in_tick, checking_heap;
int ticks, patience;

[[noreturn]] void leave(Outcome outcome) {
  armed = false;
  siglongjmp(landing, outcome);
}

[[noreturn]] void die(const char* where) {
  char text[512];
  snprintf(text, sizeof text, "%s %s", reason, where);
  report_fatal(text);
  for (int i = 0; i < 500; ++i) usleep(10'000);
  _exit(1);
}

// A child that the program forked has the kernel's handlers, but must end as any program does.
void end_if_forked(int cause) {
  if (getpid() == kernel_process) return;
  signal(cause, SIG_DFL);
  raise(cause);
}

#if defined(__x86_64__) && defined(__linux__)
// It has no unwind table, so an exception that meets it ends in on_terminate, or in an abort if it
// was already running destructors.
extern "C" void cppscope_kernel_detour();
asm(".pushsection .text\n nop\n"
    "cppscope_kernel_detour: and $-16, %rsp\n call cppscope_kernel_leave_interrupted@PLT\n"
    ".popsection");

uintptr_t* detoured_slot;
uintptr_t detoured_address;

void undo_detour() {
  if (detoured_slot && *detoured_slot == uintptr_t(cppscope_kernel_detour)) {
    *detoured_slot = detoured_address;
  }
  detoured_slot = nullptr;
}

// Makes the call whose return address is in `slot` return to the detour instead.
void detour(uintptr_t* slot) {
  if (!slot) return;
  detoured_slot = slot;
  detoured_address = *slot;
  *slot = uintptr_t(cppscope_kernel_detour);
}

void forget_detour() { detoured_slot = nullptr; }
#else
void undo_detour() {}
void detour(uintptr_t*) {}
void forget_detour() {}
#endif

// Leaving from the middle of malloc or push_back would damage the heap or the vector. So wait for
// control to be back in the outermost frame, and go one level deeper whenever that takes too long.
// The first level to succeed is the one that holds the loop.
void seek_exit(void* context) {
  undo_detour();
  const Stack* stack = read_stack(context, std::exchange(patience, tick_patience), false);
  if (!stack || stack->depth == 0) return;  // It holds a lock, or is still compiling.
  if (ticks == 0) trace = stack->trace;
  // The unwinder may be rewriting the stack, and the detour may be on its way out.
  if (stack->place == Place::unwinder || stack->place == Place::kernel) return;

  int level = 1 + ticks / ticks_per_level;
  ticks += 1 + stack->depth / frames_per_tick;
  bool overdue = ticks > ticks_until_forced;
  if (stack->place == Place::cell && (stack->depth <= level || overdue)) leave(interrupted);
  // A library call that does not return, such as a join. The C library is left only where it waits.
  static uintptr_t last;
  static int repeats;
  uintptr_t at = program_counter(context);
  repeats = at == last ? repeats + 1 : 0;
  last = at;
  if (ticks > 2 * ticks_until_forced && (repeats > 20 || stack->place != Place::c_library)) {
    leave(interrupted);
  }
  detour(stack->slot(overdue ? stack->depth : level));
}

// A debugger sends the tick itself to end the cell at once, where it knows that the thread stands in
// the user's own code.
bool is_from_debugger(const siginfo_t& info) {
  return info.si_code <= 0 && info.si_pid != getpid();
}

void on_tick(int, siginfo_t* info, void* context) {
  if (!armed || in_host || !on_cell_thread()) return;
  if (is_from_debugger(*info)) {
    pending = true;
    undo_detour();
    if (const Stack* stack = read_stack(context, first_tick_patience, true)) {
      trace = stack->trace;
      if (stack->place == Place::cell) leave(interrupted);
    }
  }
  if (!pending) return;
  end_if_forked(SIGINT);
  int error = errno;
  in_tick = true;
  seek_exit(context);
  in_tick = false;
  errno = error;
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

// Ends the kernel unless the running cell can be abandoned.
void require_cell() {
  if (!on_cell_thread()) die("It happened in a thread that the program started.");
  if (!armed || in_host) die("It happened outside the cell's code, so memory is probably damaged.");
  armed = false;  // What follows may crash too.
  undo_detour();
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
  end_if_forked(signal);
  rescue_stack_reader();
  describe(signal, info->si_addr);
  if (is_guarded()) undo_detour();
  // See the detour.
  if (signal == SIGABRT && is_guarded() && pending && ticks > 0) leave(interrupted);
  const Stack* stack = read_stack(context, crash_patience, true);
  trace = stack ? stack->trace : Trace();
  require_cell();
  if (!stack) die("It left the heap or another part of the C++ runtime locked.");
  // Damage beyond the innermost frame of the cell does no harm, since all of those are abandoned.
  if (stack->depth == 0) die(stack->damaged ? "The stack is damaged." : in_compiler);
  leave(crashed);
}

void on_terminate() {
  end_if_forked(SIGABRT);
  if (armed && pending && on_cell_thread()) leave(interrupted);
  strcpy(reason, "std::terminate was called.");
  try {
    if (auto thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::exception& error) {
    snprintf(reason, sizeof reason, "std::terminate was called for an exception: %s.", error.what());
  } catch (...) {
  }
  if (is_guarded()) undo_detour();
  trace = current_trace();
  require_cell();
  if (trace.size == 0) die(in_compiler);
  leave(crashed);
}

void keep_time() {
  for (int stuck = 0;; usleep(pending ? tick_microseconds : 3 * tick_microseconds)) {
    // A tick that waited behind another would find the thread at the same place, for ever.
    if (armed && pending && !in_tick) pthread_kill(cell_thread, tick_signal);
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

bool is_guarded() { return armed && !in_host && on_cell_thread(); }

const Trace& last_trace() { return trace; }

void install_guard(void (*on_fatal)(const char*)) {
  cell_thread = pthread_self();
  kernel_process = getpid();
  report_fatal = on_fatal;
  overflows_stack(0);  // It allocates on first use, which a signal handler must not.
  start_stack_reader(tick_signal);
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
  trace.size = 0;
  patience = first_tick_patience;
  in_tick = false;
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
  // A xeus kernel catches a cell's exception further out.
  struct Armed {
    Armed() { armed = true; }
    ~Armed() { armed = false; }
  } scope;
  return work();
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
  require_cell();
  leave(exited);
}
}

}  // namespace cppscope_kernel
