// Writes one frame's file. frames.py reads it.
//
// The file holds the numbers as they were met, the length of each range in the order in which the
// ranges were entered, three texts, and last a Trailer.
#ifndef CPPSCOPE_FRAME_HPP
#define CPPSCOPE_FRAME_HPP

#include "board.hpp"

namespace cppscope {
namespace detail {

enum : Int { mostBytes = 1 << 30, mostLevels = 16 };

// How the last two levels are to be read.
enum Order { nested, rowMajor, columnMajor };

struct Trailer {
  // NumPy's letter for the kind of number, and its size.
  Int kind, itemBytes;
  // That letter for a wider number that had to become a double, if any did.
  Int rounded;
  Int order, levels;
  // The length of each level as far as its type tells, for those below an empty range.
  Int fixed[mostLevels];
  // The sizes that the caller gave, into which the first level is cut.
  Int rank, sizes[mostSizes];
  Int count, lengthCount, line, address;
};

class Frame {
 public:
  Trailer trailer = {};
  Fault fault = noFault;
  Int detail = 0;
  // The bytes that have gone to the file.
  Int stored = 0;

  explicit Frame(int descriptor) : file(descriptor) {}
  Frame(const Frame&) = delete;
  ~Frame() { os::freeBlock(lengths); }

  void fail(Fault what, Int number = 0) {
    if (!fault) fault = what, detail = number;
  }

  void level(Int fixed) { trailer.fixed[trailer.levels++] = fixed > 0 ? fixed : 0; }

  // Gives the place of the length, for a range that knows it only at its end.
  Int enter(Int length) {
    if (trailer.lengthCount == capacity) {
      const Int bytes = (2 * capacity + 64) * sizeof(Int);
      void* grown = bytes > mostBytes ? nullptr : os::resizeBlock(lengths, bytes);
      if (!grown) return fail(tooLarge), -1;
      lengths = static_cast<Int*>(grown);
      capacity = bytes / sizeof(Int);
    }
    lengths[trailer.lengthCount] = length;
    return trailer.lengthCount++;
  }
  void leave(Int place, Int length) {
    if (place >= 0) lengths[place] = length;
  }

  // The system reads what is not `trusted`, so that a bad pointer is a fault and no crash.
  void numbers(const void* data, Int count, bool trusted = true) {
    if (count > room()) return fail(tooLarge);
    trailer.count += count;
    append(data, count * trailer.itemBytes, trusted);
  }

  // How many more numbers fit. A long double counts as the double that it becomes.
  Int room() const {
    const Int widest = trailer.kind == 'c' ? 16 : 8;
    return mostBytes / (trailer.itemBytes > widest ? widest : trailer.itemBytes) - trailer.count;
  }

  void text(const char* characters) { append(characters, __builtin_strlen(characters) + 1, true); }
  void endNumbers() { append(lengths, trailer.lengthCount * sizeof(Int), true); }
  void finish() {
    append(&trailer, sizeof trailer, true);
    flush();
  }

 private:
  void append(const void* data, Size bytes, bool trusted) {
    if (!trusted || bytes > sizeof buffer - used) flush();
    if (!trusted || bytes > sizeof buffer) return store(static_cast<const char*>(data), bytes);
    if (bytes) __builtin_memcpy(buffer + used, data, bytes);
    used += bytes;
  }
  void flush() {
    store(buffer, used);
    used = 0;
  }
  void store(const char* data, Size bytes) {
    while (bytes && !fault) {
      const long written = os::writeFile(file, data, bytes);
      if (written > 0) data += written, bytes -= written, stored += written;
      else if (errno != EINTR) fail(errno == EFAULT ? badPointer : cannotWrite, errno);
    }
  }

  int file;
  Int* lengths = nullptr;
  Int capacity = 0;
  Size used = 0;
  char buffer[16384];
};

}  // namespace detail
}  // namespace cppscope

#endif
