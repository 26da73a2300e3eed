/* A cart in C that posts 5A. With USE_GP, it sets gp for its small data. */

__asm__(".text\n"
        ".space 0x80\n"
        ".word pre_boot\n"
        ".ascii \"Licensed by Sony Computer Entertainment Inc.\"\n"
        "pre_boot:\n"
#ifdef USE_GP
        "la $gp, _gp\n"
#endif
        "j show\n");

int code = 0x5A;

void show(void) { *(volatile char *)0xBF802041 = code; }
