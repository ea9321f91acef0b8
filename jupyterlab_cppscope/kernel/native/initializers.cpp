// Cling makes a module of each input, and merges the modules' symbols by name. Left to itself, it
// constructs the thread_local variables of the first module only, and constructs a variable with
// internal linkage again in each module that uses it. Two of its virtual functions are wrapped here.
#include "initializers.hpp"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "TInterpreter.h"

namespace {

// What this file relies on in Clang and LLVM 16, whose headers cppyy does not install.
struct Twine {
  const char* left[2];
  const char* right[2] = {};
  unsigned char left_kind = 3, right_kind = 1;  // A C string, and nothing.
};
struct StringRef {
  const char* data;
  size_t size;
};
struct Use;
struct Value {
  void* type;
  Use* uses;
};
struct Use {
  Value* used;
  Use *next, **previous;
  Value* user;
};
struct ListNode {
  ListNode *previous, *next;
};
struct Module {
  void* context;
  ListNode variables, functions;
};
constexpr size_t node_offset_in_function = 56;
constexpr int internal_linkage = 1, unique_external_linkage = 2;
struct PreservedAnalyses {
  ~PreservedAnalyses() {}  // So that it is built in place, whatever its true size.
};

// In the order of cache.py's list.
struct Hidden {
  void** pass_table;
  PreservedAnalyses (*keep_local_symbols)(void* self, Module*, void* analyses);
  void** mangler_table;
  void (*name_initializer)(void* self, const void* variable, void* stream);
  unsigned char (*linkage)(const void* variable);
  void (*write)(void* stream, const char* text, size_t size);
  Value* (*named_value)(Module*, StringRef name);
  StringRef (*get_name)(Value*);
  void (*set_name)(Value*, const Twine& name);
  void (*replace_uses)(Value*, Value* with);
} hidden;

// An empty function that cling.py defines.
constexpr char nothing[] = "__cppscope_nothing";
constexpr std::string_view repeated = "__cppscope_repeated";

// The declarations of variables with internal linkage, by whether their module has reached the JIT.
std::set<const void*> initialized, being_compiled;

// The function that constructs one module's thread_local variables. It does so once in a thread.
struct ThreadInitializer {
  void (*run)();
  std::atomic<ThreadInitializer*> next;
} first_initializer;
std::vector<std::string> unlisted_initializers;

std::string_view name_of(Value* value) {
  const StringRef name = hidden.get_name(value);
  return {name.data, name.size};
}

Value* find_symbol(Module* module, std::string_view name) {
  return hidden.named_value(module, {name.data(), name.size()});
}

void make_name_unique(Value* value) {
  static int count;
  const std::string unique = std::string(name_of(value)) + ".input" + std::to_string(++count);
  hidden.set_name(value, {{unique.c_str()}});
}

void name_initializer(void* self, const void* variable, void* stream) {
  if (initialized.contains(variable)) return hidden.write(stream, repeated.data(), repeated.size());
  const int linkage = hidden.linkage(variable);
  if (linkage == internal_linkage || linkage == unique_external_linkage) {
    being_compiled.insert(variable);
  }
  hidden.name_initializer(self, variable, stream);
}

// `_ZTH` names the initializer of an `extern thread_local`. One with a constant value has none,
// which a linker accepts and Cling does not. Those of cells run in `initialize_thread` anyway.
bool is_needless(std::string_view name) {
  return name.starts_with(repeated) ||
         (name.starts_with("_ZTH") && !dlsym(RTLD_DEFAULT, std::string(name).c_str()));
}

void skip_needless_initializers(Module* module) {
  for (ListNode* node = module->functions.next; node != &module->functions; node = node->next) {
    auto* function = reinterpret_cast<Value*>(uintptr_t(node) - node_offset_in_function);
    if (!is_needless(name_of(function))) continue;
    if (Value* empty = find_symbol(module, nothing)) hidden.replace_uses(function, empty);
    else hidden.set_name(function, {{nothing}});
  }
}

void separate_thread_initializer(Module* module) {
  if (Value* guard = find_symbol(module, "__tls_guard")) make_name_unique(guard);
  Value* initializer = find_symbol(module, "__tls_init");
  if (!initializer) return;
  make_name_unique(initializer);
  unlisted_initializers.emplace_back(name_of(initializer));
  // It has an alias for each variable that the module uses, also for those of earlier modules.
  static std::set<std::string> aliases;
  for (Use* use = initializer->uses; use; use = use->next) {
    const std::string_view name = name_of(use->user);
    if (name.starts_with("_ZTH") && !aliases.emplace(name).second) make_name_unique(use->user);
  }
}

// The first pass that Cling runs on a module.
PreservedAnalyses keep_local_symbols(void* self, Module* module, void* analyses) {
  initialized.merge(being_compiled);
  skip_needless_initializers(module);
  separate_thread_initializer(module);
  return hidden.keep_local_symbols(self, module, analyses);
}

// The writable entry of a virtual table that holds `function`, or null.
template <class Function>
Function* entry_of(void** table, Function function) {
  constexpr int most_entries = 40;
  void** entry = std::find(table, table + most_entries, reinterpret_cast<void*>(function));
  if (entry == table + most_entries) return nullptr;
  const uintptr_t page_size = sysconf(_SC_PAGESIZE);
  void* page = reinterpret_cast<void*>(uintptr_t(entry) & -page_size);
  if (mprotect(page, page_size, PROT_READ | PROT_WRITE) != 0) return nullptr;
  return reinterpret_cast<Function*>(entry);
}

}  // namespace

// Clang calls a module's initializer only from code in the same module. So any use of a
// thread_local runs them all, as if the notebook were one source file.
void cppscope_kernel::initialize_thread() {
  thread_local ThreadInitializer* done = &first_initializer;
  thread_local bool is_initializing;
  if (is_initializing || !done->next) return;
  struct Scope {
    Scope() { is_initializing = true; }
    ~Scope() { is_initializing = false; }
  } scope;
  while (ThreadInitializer* next = done->next) (done = next)->run();
}

extern "C" {

void cppscope_kernel_mend_initializers(const Hidden* found) {
  hidden = *found;
  auto* pass = entry_of(hidden.pass_table, hidden.keep_local_symbols);
  auto* namer = entry_of(hidden.mangler_table, hidden.name_initializer);
  if (!pass || !namer) return;
  *pass = keep_local_symbols;
  *namer = name_initializer;
}

// Call after each input, when its code can be linked.
void cppscope_kernel_end_input() {
  being_compiled.clear();
  static ThreadInitializer* last = &first_initializer;
  for (const std::string& name : std::exchange(unlisted_initializers, {})) {
    if (void* run = CppyyLegacy::TInterpreter::Instance()->FindSym(name.c_str())) {
      last = last->next = new ThreadInitializer{reinterpret_cast<void (*)()>(run)};
    }
  }
}
}
