/* A name that is too long for its field runs over the score. */
struct player {
  char name[8];
  int score;
  struct {
    short x, y;
  } place;
};

struct player hero = {"", 0, {12, -4}};
volatile unsigned char *const post = (void *)0xBF802041;

static void rename_player(struct player *who, const char *name) {
  char *to = who->name;
  while (*name)
    *to++ = *name++;
}

static int bonus(int level) {
  if (level > 9)
    return 1000;
  return 10 * level;
}

int main(void) {
  int level = 3;
  hero.score = bonus(level);
  rename_player(&hero, "Alexandria");
  *post = 0x42;
  return hero.score == 30 ? 0 : 1;
}
