// Makes thread_local work across inputs and libraries.
//
// Cling's JIT emulates thread-local storage: a variable `x` is a descriptor `__emutls_v.x`, and each
// use asks `__emutls_get_address` for this thread's copy. cling.py sends that call here.
#include <dlfcn.h>
#ifdef __linux__
#include <link.h>
#endif

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "initializers.hpp"

extern "C" void* __emutls_get_address(void*);

namespace {

// The layout is libgcc's.
struct Descriptor {
  size_t size, alignment;
  void* slot;
  const void* initial;
};

// Stands for a library's variable, which has real thread-local storage. Its size is 0.
struct LibraryVariable {
  size_t size;
  const char* name;
  // Keeps the variable's address for each thread.
  Descriptor address;
};

#ifdef __linux__
size_t count_symbols(const uint32_t* gnu_hash) {
  const uint32_t bucket_count = gnu_hash[0], first = gnu_hash[1];
  const uint32_t* buckets = gnu_hash + 4 + gnu_hash[2] * sizeof(ElfW(Addr)) / 4;
  uint32_t last = *std::max_element(buckets, buckets + bucket_count);
  if (last < first) return first;
  // The lowest bit ends a chain.
  while (!(buckets[bucket_count + last - first] & 1)) ++last;
  return last + 1;
}

void list_thread_locals(const dl_phdr_info& library, std::vector<std::string>& names) {
  const ElfW(Dyn)* entry = nullptr;
  for (auto* segment = library.dlpi_phdr; segment < library.dlpi_phdr + library.dlpi_phnum;
       ++segment) {
    if (segment->p_type != PT_DYNAMIC) continue;
    entry = reinterpret_cast<const ElfW(Dyn)*>(library.dlpi_addr + segment->p_vaddr);
  }
  const ElfW(Sym)* symbols = nullptr;
  const char* strings = nullptr;
  size_t count = 0;
  for (; entry && entry->d_tag != DT_NULL; ++entry) {
    // glibc has made these addresses absolute, and musl has not.
    uintptr_t at = entry->d_un.d_ptr;
    if (at < library.dlpi_addr) at += library.dlpi_addr;
    if (entry->d_tag == DT_SYMTAB) symbols = reinterpret_cast<const ElfW(Sym)*>(at);
    if (entry->d_tag == DT_STRTAB) strings = reinterpret_cast<const char*>(at);
    if (entry->d_tag == DT_HASH) count = reinterpret_cast<const uint32_t*>(at)[1];
    if (entry->d_tag == DT_GNU_HASH) count = count_symbols(reinterpret_cast<const uint32_t*>(at));
  }
  for (auto* symbol = symbols; symbols && symbol < symbols + count; ++symbol) {
    if (ELF64_ST_TYPE(symbol->st_info) == STT_TLS && symbol->st_shndx != SHN_UNDEF) {
      names.push_back(strings + symbol->st_name);
    }
  }
}
#endif

}  // namespace

extern "C" {

void* cppscope_kernel_thread_local(void* descriptor) {
  auto* variable = static_cast<LibraryVariable*>(descriptor);
  if (variable->size != 0) {
    cppscope_kernel::initialize_thread();
    return __emutls_get_address(descriptor);
  }
  void*& address = *static_cast<void**>(__emutls_get_address(&variable->address));
  return address ? address : address = dlsym(RTLD_DEFAULT, variable->name);
}

// The linker's names of the libraries' thread-local variables that no earlier call gave.
const char* cppscope_kernel_library_thread_locals() {
  static std::string text;
  text.clear();
#ifdef __linux__
  static std::set<std::string> given;
  static unsigned long long loads_seen;
  struct Search {
    std::vector<std::string> names;
    unsigned long long loads;
  } search;
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t, void* data) {
        auto& search = *static_cast<Search*>(data);
        search.loads = library->dlpi_adds;
        if (search.loads == loads_seen) return 1;
        if (library->dlpi_tls_modid) list_thread_locals(*library, search.names);
        return 0;
      },
      &search);
  loads_seen = search.loads;
  for (const std::string& name : search.names) {
    if (dlsym(RTLD_DEFAULT, name.c_str()) && given.insert(name).second) text += name + "\n";
  }
#endif
  return text.c_str();
}
}
