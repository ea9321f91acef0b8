#pragma once

#define ADD_MODULE \
  "_ZN5cling14IncrementalJIT9addModuleESt10unique_ptrIN4llvm6ModuleESt14default_deleteIS3_EE"
#define REMOVE_MODULE "_ZN5cling14IncrementalJIT12removeModuleEPKN4llvm6ModuleE"
#define ADDRESS_OF_GLOBAL "_ZNK5cling11Interpreter18getAddressOfGlobalEN4llvm9StringRefEPb"

namespace cppscope_xeus {

// Stands for a unique_ptr or an llvm::Error. Its destructor makes a function return it as those.
struct Owner {
  void* pointer;
  ~Owner() {}
};

// Only a cell's own variables are emitted early, and not those of a header or a probe.
void begin_input(bool is_cell);

// For the end of an input.
void emit_variables(void* interpreter);

}  // namespace cppscope_xeus
