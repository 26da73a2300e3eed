# A pre-boot hook.
#
# Just after reset, the BIOS looks for an ID at 1F000084h and calls the address
# stored before it. Only the memory controller is set up by then. There is no
# kernel to call, and a retail BIOS has not even set a stack, so this cart
# drives the hardware itself.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .space  0x80                    # no post-boot hook
        .word   pre_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .balign 0x100

pre_boot:
        lui     $t0, 0xBF80             # I/O, through the uncached segment
        li      $t1, 0x42
        sb      $t1, %lo(POST)($t0)     # in the POST history, between 0F and 0E

# Set up channel A of the DUART.
        li      $t1, 0x10               # command: point at mode register 1
        sb      $t1, %lo(DUART_CRA)($t0)
        li      $t1, 0x13               # mode 1: 8 bits, no parity
        sb      $t1, %lo(DUART_MRA)($t0)
        li      $t1, 0x07               # mode 2: 1 stop bit
        sb      $t1, %lo(DUART_MRA)($t0)
        sb      $zero, %lo(DUART_ACR)($t0)
        li      $t1, 0xCC               # 38400 baud
        sb      $t1, %lo(DUART_CSRA)($t0)
        li      $t1, 0x04               # command: enable the transmitter
        sb      $t1, %lo(DUART_CRA)($t0)

        la      $a0, message
next_character:
        lbu     $t2, 0($a0)
        addiu   $a0, $a0, 1             # a load needs one instruction to arrive
        beqz    $t2, done
         nop
wait_until_ready:
        lbu     $t1, %lo(DUART_SRA)($t0)
        nop
        andi    $t1, $t1, 0x04          # TxRDY: there is room for a character
        beqz    $t1, wait_until_ready
         nop
        b       next_character
         sb     $t2, %lo(DUART_THRA)($t0)

done:
        jr      $ra                     # let the BIOS go on
         nop

message:
        .asciz  "Hello from the pre-boot hook!\r\n"
