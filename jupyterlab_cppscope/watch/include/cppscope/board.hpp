// Counts calls and says which are due, on memory shared with the bridge. board.py is its other half.
//
// An interrupt may leave any function here by longjmp, so nothing takes a lock. A JIT or a shared
// library may have its own copy of each static, so all that matters lies on the board.
#ifndef CPPSCOPE_BOARD_HPP
#define CPPSCOPE_BOARD_HPP

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <time.h>

#define CPPSCOPE_QUOTE(prefix) #prefix
#define CPPSCOPE_PREFIX(prefix) CPPSCOPE_QUOTE(prefix)
#define CPPSCOPE_SYMBOL(name) __asm__(CPPSCOPE_PREFIX(__USER_LABEL_PREFIX__) name)
#define CPPSCOPE_LOAD(place) __atomic_load_n(&(place), __ATOMIC_ACQUIRE)
#define CPPSCOPE_STORE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELEASE)
#define CPPSCOPE_ADD(place, value) __sync_add_and_fetch(&(place), value)

namespace cppscope {
namespace detail {

typedef long long Int;
typedef decltype(sizeof(0)) Size;

// Declared by symbol, since a notebook may well have a variable named `close` or `write`.
namespace os {
char* variable(const char*) CPPSCOPE_SYMBOL("getenv");
int openFile(const char*, int, ...) CPPSCOPE_SYMBOL("open");
long writeFile(int, const void*, Size) CPPSCOPE_SYMBOL("write");
int closeFile(int) CPPSCOPE_SYMBOL("close");
int removeFile(const char*) CPPSCOPE_SYMBOL("unlink");
int format(char*, Size, const char*, ...) CPPSCOPE_SYMBOL("snprintf");
int readClock(clockid_t, timespec*) CPPSCOPE_SYMBOL("clock_gettime");
void* resizeBlock(void*, Size) CPPSCOPE_SYMBOL("realloc");
void freeBlock(void*) CPPSCOPE_SYMBOL("free");
int doze(unsigned) CPPSCOPE_SYMBOL("usleep");
int signalProcess(int, int) CPPSCOPE_SYMBOL("kill");
char* demangle(const char*, char*, Size*, int*) CPPSCOPE_SYMBOL("__cxa_demangle");
}  // namespace os

enum : Int {
  boardVersion = 1,
  slotCount = 1024,
  hintCount = 1021,
  nameBytes = 256,
  mostSizes = 8,
  pathBytes = 1024,
};

enum Fault {
  noFault,
  badName,
  tooManyNames,
  tooLarge,
  tooManySizes,
  negativeSize,
  nullPointer,
  badPointer,
  pastTheEnd,
  threw,
  cannotWrite,
};

// One for each name. The bridge clears them all before a cell.
struct Slot {
  Int key, calls;
  // When the next frame is due, and from when it may come early to be in step with another name.
  Int next, earliest;
  // Set while a frame is on its way. The bridge clears it, so a slow one gets no queue.
  Int pending;
  // Processor time for its last frame.
  Int cost;
  // The latest call's arguments, by which the bridge knows a notebook variable.
  Int object, rank, sizes[mostSizes];
  char name[nameBytes];
};

struct Board {
  Int version, bridge;
  // Whether calls that are kept may wait for the bridge. An interrupt clears it.
  Int patient;
  Int takenFrames, takenBytes, sentFrames, sentBytes;
  Int serial;
  // From here on, the bridge clears all before a cell.
  Int names, cost, refused;
  // The number of the last call that fell due by the clock.
  Int round;
  // By the address of a name, the slot that it had last.
  Int hints[hintCount];
  Slot slots[slotCount];
};

#if defined(__has_builtin)
#if __has_builtin(__builtin_FILE)
#define CPPSCOPE_HERE const char* path = __builtin_FILE(), int number = __builtin_LINE()
#endif
#endif
#ifndef CPPSCOPE_HERE
#define CPPSCOPE_HERE const char* path = "", int number = 0
#endif

// It is made where `watch` is called, and so knows that line.
struct Name {
  Name(const char* name, CPPSCOPE_HERE) : text(name), file(path), line(number) {}
  template <class Text, class = typename Text::traits_type, class = decltype(&Text::c_str)>
  Name(const Text& name, CPPSCOPE_HERE) : text(name.c_str()), file(path), line(number) {}
  const char *text, *file;
  int line;
};

struct Call {
  const Name* name;
  const volatile void* object;
  const Int* sizes;
  int rank;
  bool keep;
  // `due` fills in the rest.
  Board* board;
  Slot* slot;
  Int number;
};

// What the bridge reads from its pipe. Only now does it learn of a frame, so it never sees half.
struct Notice {
  Int serial, slot, call, keep, fault, detail;
};

struct KeepErrno {
  int saved = errno;
  ~KeepErrno() { errno = saved; }
};

// Empty, and so the path of no file, where there is no bridge.
struct Path {
  explicit Path(const char* name) {
    const char* folder = os::variable("CPPSCOPE_WATCH");
    if (!folder || !*folder || os::format(text, sizeof text, "%s/%s", folder, name) >= pathBytes)
      text[0] = 0;
  }
  char text[pathBytes];
};

inline int openInFolder(const char* name, int flags) {
  return os::openFile(Path(name).text, flags | O_CLOEXEC, 0600);
}

inline bool notify(const Notice& notice) {
  // Open for reading too, so that there is a reader and no SIGPIPE.
  int bell = openInFolder("bell", O_RDWR | O_NONBLOCK);
  if (bell < 0) return false;
  bool heard = os::writeFile(bell, &notice, sizeof notice) > 0;
  os::closeFile(bell);
  return heard;
}

inline Int nanoseconds(clockid_t which) {
  timespec now;
  os::readClock(which, &now);
  return now.tv_sec * 1000000000LL + now.tv_nsec;
}

#ifdef CLOCK_MONOTONIC_COARSE
#define CPPSCOPE_NOW() nanoseconds(CLOCK_MONOTONIC_COARSE)
#else
#define CPPSCOPE_NOW() nanoseconds(CLOCK_MONOTONIC)
#endif

// A fork finds this zeroed and looks for the board again. Those of the probes then find none.
struct Link {
  Board* board;
  Int tried;
};
template <class = void> struct Process { static Link* link; };
template <class Unused> Link* Process<Unused>::link;

inline Board* mapBoard() {
  int file = openInFolder("board", O_RDWR);
  if (file < 0) return nullptr;
  void* memory = ::mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  os::closeFile(file);
  if (memory == MAP_FAILED) return nullptr;
  if (static_cast<Board*>(memory)->version == boardVersion) return static_cast<Board*>(memory);
  ::munmap(memory, sizeof(Board));
  return nullptr;
}

// Threads that race here each map the same board, which does no harm.
inline Link* attach(Link* link) {
  KeepErrno keeper;
  if (!link) {
    const int flags = MAP_PRIVATE | MAP_ANON;
    void* page = ::mmap(nullptr, sizeof(Link), PROT_READ | PROT_WRITE, flags, -1, 0);
    if (page == MAP_FAILED) return nullptr;
#ifdef MADV_WIPEONFORK
    ::madvise(page, sizeof(Link), MADV_WIPEONFORK);
#endif
    link = static_cast<Link*>(page);
  }
  CPPSCOPE_STORE(link->board, mapBoard());
  CPPSCOPE_STORE(link->tried, 1);
  CPPSCOPE_STORE(Process<>::link, link);
  return link;
}

// Says once a cell that a name has no slot.
inline Slot* refuse(Board& board, Fault fault) {
  KeepErrno keeper;
  if (!(__sync_fetch_and_or(&board.refused, 1 << fault) & 1 << fault))
    notify(Notice{CPPSCOPE_ADD(board.serial, 1), -1, 0, 0, fault, 0});
  return nullptr;
}

inline Slot* findSlot(Board& board, const char* name, Int& hint) {
  unsigned long long hash = 14695981039346656037ULL;
  Size length = 0;
  for (; name && name[length]; ++length)
    hash = (hash ^ static_cast<unsigned char>(name[length])) * 1099511628211ULL;
  if (length == 0 || length >= nameBytes) return refuse(board, badName);
  const Int key = static_cast<Int>(hash >> 1) | 1;
  for (Int step = 0; step < slotCount; ++step) {
    const Int index = ((key >> 20) + step) % slotCount;
    Slot& slot = board.slots[index];
    Int found = CPPSCOPE_LOAD(slot.key);
    if (!found && !(found = __sync_val_compare_and_swap(&slot.key, 0, key)))
      CPPSCOPE_ADD(board.names, 1);
    if (found && found != key) continue;
    // Whoever finds the name unfinished writes it too, so that nobody waits.
    if (!CPPSCOPE_LOAD(slot.name[length - 1]))
      for (Size at = 0; at < length; ++at) CPPSCOPE_STORE(slot.name[at], name[at]);
    CPPSCOPE_STORE(hint, index);
    return &slot;
  }
  return refuse(board, tooManyNames);
}

// Nearly every call ends here. It is one function, since kernels compile without inlining.
inline bool due(Call& call) {
  Link* link = CPPSCOPE_LOAD(Process<>::link);
  if ((!link || !CPPSCOPE_LOAD(link->tried)) && !(link = attach(link))) return false;
  Board* board = call.board = CPPSCOPE_LOAD(link->board);
  if (!board) return false;

  const char* name = call.name->text;
  Int& hint = board->hints[reinterpret_cast<Size>(name) % hintCount];
  Slot* slot = board->slots + CPPSCOPE_LOAD(hint);
  if (!name || !*name || !CPPSCOPE_LOAD(slot->calls) || __builtin_strcmp(name, slot->name))
    if (!(slot = findSlot(*board, name, hint))) return false;
  call.slot = slot;
  const Int number = call.number = CPPSCOPE_ADD(slot->calls, 1);
  CPPSCOPE_STORE(slot->object, reinterpret_cast<Int>(call.object));
  CPPSCOPE_STORE(slot->rank, call.rank);
  for (int axis = 0; axis < call.rank && axis < mostSizes; ++axis)
    CPPSCOPE_STORE(slot->sizes[axis], call.sizes[axis]);

  if (call.keep && CPPSCOPE_LOAD(board->patient)) return true;
  call.keep = false;
  if (number == 1) return CPPSCOPE_STORE(slot->pending, 1), true;
  const bool inStep = number == CPPSCOPE_LOAD(board->round);
  const Int from = inStep ? CPPSCOPE_LOAD(slot->earliest) : CPPSCOPE_LOAD(slot->next);
  // There is no time yet while another thread makes the first frame.
  if (!from || CPPSCOPE_LOAD(slot->pending) || CPPSCOPE_NOW() < from) return false;
  return __sync_bool_compare_and_swap(&slot->pending, 0, 1);
}

}  // namespace detail
}  // namespace cppscope

#endif
