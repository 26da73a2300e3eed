# The monitor's help. It stays in the ROM, so that a boot need not copy it.

help_text:
        .ascii  "help                    show this list\n"
        .ascii  "dump ADDRESS [LENGTH]   show bytes and text; dump alone goes on\n"
        .ascii  "peek ADDRESS            read a word; peek.h a halfword, peek.b a byte\n"
        .ascii  "poke ADDRESS VALUE...   write words; poke.h halfwords, poke.b bytes\n"
        .ascii  "go ADDRESS [A0...A3]    call the code there, and show what it returns\n"
        .ascii  "memctl                  show the memory-control registers\n"
        .ascii  "cart                    show the cart's header\n"
        .ascii  "reset                   boot again\n"
        .ascii  "Numbers are hexadecimal, and the names that memctl shows are addresses.\n"
        .asciz  "Up and Down recall lines, Ctrl-U clears one, and Ctrl-C stops a dump.\n"
        .balign 4
