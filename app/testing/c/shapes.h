/* Types of every kind, for comparing values with GDB's. */
typedef unsigned char u8;

enum colour { RED, GREEN = 5, BLUE, NONE = -1 };
enum flags { SOLID = 1, SHINY = 2, HOLLOW = 8 };

struct point {
  short x, y;
};

typedef struct shape {
  char name[6];
  struct point corners[2];
  enum colour colour;
  unsigned visible : 1;
  int depth : 5;
  unsigned layer : 11;
  union {
    unsigned word;
    u8 bytes[4];
  };
  const struct shape *next;
} shape;

static inline __attribute__((always_inline)) int clamp(int value, int low, int high) {
  if (value < low)
    return low;
  return value > high ? high : value;
}

static inline __attribute__((always_inline)) int width(const struct point *from, const struct point *to) {
  int span = to->x - from->x;
  return clamp(span, 0, 100);
}

int area(const shape *which);
int report(int value);
int relay(int value, int extra);
long long widen(long long big, int by);
