# Has DMA channel 5 fetch 64 samples from the FIFO in dma-fifo.ts, a block
# at each request, and prints them.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\n64 samples, by DMA 5:"
        .balign 0x100

        .equ    FIFO, 0x1F400000
        .equ    CONTROL, 4
        .equ    BLOCKS, 4
        .equ    BLOCK_WORDS, 8
        .equ    ROUTINE, 0xA0010000     # uncached: no flush is needed
        .equ    BUFFER, 0x80020000

post_boot:
        addiu   $sp, $sp, -24
        sw      $ra, 16($sp)
        sw      $s0, 20($sp)

# This ROM is out of reach while EXP1 is set up for the FIFO, so the
# transfer runs from RAM.
        la      $t0, transfer
        la      $t1, transfer_end
        li      $t2, ROUTINE
1:      lw      $t3, 0($t0)
        addiu   $t0, $t0, 4
        sw      $t3, 0($t2)
        bne     $t0, $t1, 1b
         addiu  $t2, $t2, 4
        li      $t2, ROUTINE
        jalr    $t2
         nop

        li      $s0, BUFFER
print:
        lhu     $a1, 0($s0)
        addiu   $s0, $s0, 2
        andi    $t0, $s0, 15
        bnez    $t0, 2f
         li     $a2, 32                 # a space
        li      $a2, 10                 # or after every eighth, a new line
2:      la      $a0, format
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, 0x3F               # A(3Fh) is printf
        li      $t0, BUFFER + BLOCKS * BLOCK_WORDS * 4
        bne     $s0, $t0, print
         nop

        lw      $ra, 16($sp)
        lw      $s0, 20($sp)
        jr      $ra
         addiu  $sp, $sp, 24

transfer:
        lui     $t0, 0xBF80             # I/O, through the uncached segment
        lw      $t8, %lo(EXP1_BASE)($t0)
        lw      $t9, %lo(EXP1_DELAY)($t0)
        li      $t2, FIFO
        sw      $t2, %lo(EXP1_BASE)($t0)
        ori     $t1, $t9, 1 << 12       # a 16-bit bus
        sw      $t1, %lo(EXP1_DELAY)($t0)

        lw      $t1, %lo(DPCR)($t0)
        li      $t3, 1 << 23            # enable channel 5
        or      $t1, $t1, $t3
        sw      $t1, %lo(DPCR)($t0)
        li      $t1, BUFFER
        sw      $t1, %lo(D5_MADR)($t0)
        li      $t1, (BLOCKS << 16) | BLOCK_WORDS
        sw      $t1, %lo(D5_BCR)($t0)
        li      $t1, 0x01000200         # start: to RAM, a block for each DREQ5
        sw      $t1, %lo(D5_CHCR)($t0)

        li      $t1, 1
        sh      $t1, CONTROL($t2)
        li      $t3, 1 << 24            # busy
3:      lw      $t1, %lo(D5_CHCR)($t0)
        nop
        and     $t1, $t1, $t3
        bnez    $t1, 3b
         nop
        sh      $zero, CONTROL($t2)

        sw      $t9, %lo(EXP1_DELAY)($t0)
        sw      $t8, %lo(EXP1_BASE)($t0)
        lw      $zero, %lo(EXP1_BASE)($t0) # waits for both stores
        jr      $ra
         nop
transfer_end:

format:
        .asciz  "%04X%c"
