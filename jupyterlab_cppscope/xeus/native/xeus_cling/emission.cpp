// Has Cling emit a cell's variables at once.
//
// Cling compiles an input to machine code only when something first uses it. Until then a debugger
// does not see `double h = 0.5;`, and would show an earlier `h` in its place. But emitting binds
// each symbol that the input uses for good, so an input waits until all of them exist.
#include "emission.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "helper.hpp"

using namespace cppscope_xeus;

// LLVM's C interface, whose headers a user may not have. In a launcher these are missing.
extern "C" {
#define LLVM_API __attribute__((weak))
LLVM_API void* LLVMGetFirstFunction(const void* module);
LLVM_API void* LLVMGetNextFunction(void* function);
LLVM_API void* LLVMGetFirstGlobal(const void* module);
LLVM_API void* LLVMGetNextGlobal(void* variable);
LLVM_API void* LLVMGetFirstGlobalAlias(const void* module);
LLVM_API void* LLVMGetNextGlobalAlias(void* alias);
LLVM_API void* LLVMGetFirstUse(void* value);
LLVM_API int LLVMIsDeclaration(void* value);
LLVM_API const char* LLVMGetValueName(void* value);
}

namespace {

struct Module {
  std::vector<std::string> defines, uses;
  // One of its variables, if it has any.
  std::string variable;
};

struct Modules {
  std::unordered_map<const void*, Module> all;
  std::unordered_map<std::string, const void*> owners;
  std::vector<const void*> waiting;
  bool in_cell = false;
};

// It is never destroyed, since Cling unloads its modules as the process ends.
Modules& modules = *new Modules;

void note(const void* key, Module& module, void* value, bool is_variable) {
  const std::string name = LLVMGetValueName(value);
  if (name.empty() || name.rfind("llvm.", 0) == 0) return;
  if (LLVMIsDeclaration(value)) {
    if (LLVMGetFirstUse(value)) module.uses.push_back(name);
  } else if (modules.owners.emplace(name, key).second) {
    module.defines.push_back(name);
    // The compiler's own constants, such as `.str`, are of no interest.
    if (is_variable && name.find('.') == std::string::npos) module.variable = name;
  }
}

void note_module(const void* key) {
  Module& module = modules.all[key];
  for (void* f = LLVMGetFirstFunction(key); f; f = LLVMGetNextFunction(f)) {
    note(key, module, f, false);
  }
  for (void* a = LLVMGetFirstGlobalAlias(key); a; a = LLVMGetNextGlobalAlias(a)) {
    note(key, module, a, false);
  }
  for (void* v = LLVMGetFirstGlobal(key); v; v = LLVMGetNextGlobal(v)) note(key, module, v, true);
  if (modules.in_cell && !module.variable.empty()) modules.waiting.push_back(key);
}

void forget_module(const void* key) {
  for (const std::string& name : modules.all[key].defines) modules.owners.erase(name);
  modules.all.erase(key);
  auto& waiting = modules.waiting;
  waiting.erase(std::remove(waiting.begin(), waiting.end(), key), waiting.end());
}

// Emitting a module also emits the modules that it uses.
bool can_link(const void* key, std::unordered_set<const void*>& seen) {
  if (!seen.insert(key).second) return true;
  for (const std::string& name : modules.all[key].uses) {
    auto owner = modules.owners.find(name);
    bool exists = owner != modules.owners.end()
                      ? can_link(owner->second, seen)
                      : name == "__dso_handle" || dlsym(RTLD_DEFAULT, name.c_str());
    if (!exists) return false;
  }
  return true;
}

}  // namespace

void cppscope_xeus::begin_input(bool is_cell) { modules.in_cell = is_cell; }

void cppscope_xeus::emit_variables(void* interpreter) {
  struct StringRef {
    const char* characters;
    size_t length;
  };
  static const auto address_of =
      reinterpret_cast<void* (*)(void*, StringRef, bool*)>(dlsym(RTLD_NEXT, ADDRESS_OF_GLOBAL));
  std::vector<const void*> candidates;
  candidates.swap(modules.waiting);
  for (const void* key : candidates) {
    std::unordered_set<const void*> seen;
    if (can_link(key, seen)) {
      const std::string& name = modules.all[key].variable;
      address_of(interpreter, {name.data(), name.size()}, nullptr);
    } else {
      modules.waiting.push_back(key);
    }
  }
}

// A unique_ptr is passed by its address.
uint64_t add_module(void* jit, const void** module) __asm__(ADD_MODULE);
uint64_t add_module(void* jit, const void** module) {
  static const auto original = original_of(add_module, ADD_MODULE);
  if (active) note_module(*module);
  return original(jit, module);
}

Owner remove_module(void* jit, const void* module) __asm__(REMOVE_MODULE);
Owner remove_module(void* jit, const void* module) {
  static const auto original = original_of(remove_module, REMOVE_MODULE);
  if (active) forget_module(module);
  return original(jit, module);
}
