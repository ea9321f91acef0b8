// The helper's part for xeus-cling: it tells debuggers about Cling's code, and guards each input.
#include <cstdint>
#include <stdexcept>
#include <string>

#include "emission.hpp"
#include "guard.hpp"
#include "helper.hpp"

using namespace cppscope_xeus;

#define PROCESS                                                                                   \
  "_ZN5cling11Interpreter7processERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEPNS_5Val" \
  "ueEPPNS_11TransactionEb"
#define INVALID_POINTER \
  "_ZN5cling21InvalidDerefExceptionC1EPN5clang4SemaEPKNS1_4ExprENS0_9DerefTypeE"
#define LOAD_OBJECT "_ZN4llvm11RuntimeDyld10loadObjectERKNS_6object10ObjectFileE"
#define FREE_MEMORY "_ZN4llvm19RTDyldMemoryManagerD2Ev"
#define CREATE_LISTENER "_ZN4llvm16JITEventListener29createGDBRegistrationListenerEv"

namespace cppscope_xeus {

// What the helper relies on in LLVM 9's classes, whose headers a user may not have.
struct Listener {
  virtual ~Listener();
  virtual void object_loaded(uint64_t key, const void* object, const void* info) = 0;
  virtual void freeing_object(uint64_t key) = 0;
};
struct Linker {
  void* implementation;
  // Cling makes one for each object, and destroys it when it unloads that object.
  void* memory_manager;
};

Listener& gdb_listener() {
  static Listener* const listener =
      reinterpret_cast<Listener* (*)()>(dlsym(RTLD_NEXT, CREATE_LISTENER))();
  return *listener;
}

}  // namespace cppscope_xeus

const char cppscope_xeus::entry_symbol[] = PROCESS;

const char* cppscope_xeus::find_misfit() {
  for (const char* symbol : {LOAD_OBJECT, FREE_MEMORY, CREATE_LISTENER}) {
    if (!dlvsym(RTLD_NEXT, symbol, "LLVM_9")) return "it does not use the shared library of LLVM 9";
  }
  for (const char* symbol : {ADD_MODULE, REMOVE_MODULE, ADDRESS_OF_GLOBAL}) {
    if (!dlsym(RTLD_NEXT, symbol)) return "its Cling is not version 0.9";
  }
  return nullptr;
}

Owner load_object(Linker* linker, const void* object) __asm__(LOAD_OBJECT);
Owner load_object(Linker* linker, const void* object) {
  static const auto original = original_of(load_object, LOAD_OBJECT);
  Owner info = original(linker, object);
  if (active && info.pointer) {
    gdb_listener().object_loaded(uint64_t(linker->memory_manager), object, info.pointer);
  }
  return info;
}

void free_memory(void* manager) __asm__(FREE_MEMORY);
void free_memory(void* manager) {
  static const auto original = original_of(free_memory, FREE_MEMORY);
  if (active) gdb_listener().freeing_object(uint64_t(manager));
  original(manager);
}

int process(void* interpreter, const std::string& code, void* value, void* transaction, bool quiet)
    __asm__(PROCESS);
int process(void* interpreter, const std::string& code, void* value, void* transaction,
            bool quiet) {
  static const auto original = original_of(process, PROCESS);
  int result = 1;
  const bool is_outermost = active && on_main_thread() && !cppscope_kernel::is_guarded();
  if (is_outermost) begin_input(code.rfind("#include", 0) != 0);
  bool finished =
      run_guarded([&] { result = original(interpreter, code, value, transaction, quiet); });
  if (is_outermost) emit_variables(interpreter);
  // Only an exception ends %timeit, but nothing catches one where xeus-cling shows a value.
  if (!finished && code.rfind("using xcpp::mime_bundle_repr;", 0) != 0) {
    throw std::runtime_error("The cell was abandoned.");
  }
  return result;
}

// Cling checks the pointers in a cell, and throws instead of crashing. Debuggers stop here.
extern "C" __attribute__((noinline)) void cppscope_invalid_pointer() { asm volatile(""); }

void invalid_pointer(void* exception, void* sema, void* expression, int kind)
    __asm__(INVALID_POINTER);
void invalid_pointer(void* exception, void* sema, void* expression, int kind) {
  static const auto original = original_of(invalid_pointer, INVALID_POINTER);
  original(exception, sema, expression, kind);
  if (!active) return;
  cppscope_invalid_pointer();
  const char* text = kind ? "A null pointer was used." : "A pointer to invalid memory was used.";
  report("threw", text, cppscope_kernel::current_trace());
}
