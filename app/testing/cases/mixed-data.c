/* Has every kind of data that gcc places: small and large, set and zero, global and static. */
#include <stdarg.h>

struct point { short x, y; char tag; };

int counter = 7;
static short tiny;
long long wide = 0x123456789abcdefLL;
static volatile char buffer[70000];
const char *const names[] = { "one", "two\n", "three" };
struct point origin = { 1, 2, 3 };
static char scratch[40000];
static int hidden;
static char letter = 'x';

static inline int twice(int n) { return n + n; }

__attribute__((noinline)) int sum(int n, ...) {
  va_list list;
  int total = 0;
  va_start(list, n);
  while (n--) total += va_arg(list, int);
  va_end(list);
  return total;
}

int pick(int n) {
  static int calls;
  calls++;
  switch (n) {
    case 0: return tiny++;
    case 1: return hidden++;
    case 2: return letter++;
    case 3: return origin.y / counter;
    case 4: return wide >> 32;
    case 5: return (int)&counter;
    default: return twice(calls);
  }
}

int fill(int count) {
  for (int i = 0; i < count; i++) {
    buffer[i] = names[i % 3][0];
    scratch[i * 9] += pick(i);
  }
  return sum(2, scratch[hidden], count);
}
