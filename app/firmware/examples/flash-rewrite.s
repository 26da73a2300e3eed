# Identifies the cart's flash chip, erases it, and writes the same image back
# with one word changed. The including file gives the header and the address of
# the board's SWITCH.
#
# Two rules keep a cart alive. A busy chip answers every read with its status,
# so the code must run from RAM. Commands must reach the chip in order, so they
# go through the uncached segment.

        .equ    CART, 0x1F000000
        .equ    FLASH, 0xBF000000
        .equ    CODE_IN_RAM, 0x80010000
        .equ    IMAGE_IN_RAM, 0x80020000
        .equ    PART_BYTES, 16          # a row of the table of chips

        .macro  call_a number
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, \number
        .endm

        .macro  print format
        la      $a0, \format
        call_a  0x3F
        .endm

post_boot:
        addiu   $sp, $sp, -40
        sw      $ra, 16($sp)
        .irp    n, 0, 1, 2, 3
        sw      $s\n, 20 + 4 * \n($sp)
        .endr

        lw      $t1, rewritten
        li      $t0, SWITCH
        lbu     $t0, 0($t0)
        la      $a0, new_image_text
        bnez    $t1, finish
         andi   $t0, $t0, 1
        la      $a0, switch_off_text
        beqz    $t0, finish
         nop

        li      $a0, IMAGE_IN_RAM
        li      $a1, CART
        li      $a2, image_end - CART
        call_a  0x2A                    # memcpy
        li      $t0, 1
        sw      $t0, IMAGE_IN_RAM + (rewritten - CART)
        li      $a0, CODE_IN_RAM
        la      $a1, stored_code
        li      $a2, code_end - CODE_IN_RAM
        call_a  0x2A
        call_a  0x44                    # FlushCache
        la      $t0, rewrite
        jr      $t0
         nop

rewritten:
        .word   0
new_image_text:
        .asciz  "This is the new image: the cart wrote it to its own flash.\n"
switch_off_text:
        .asciz  "The cart's switch is off. Turn it on and reset, to rewrite the flash.\n"
        .balign 4

# Prints the text at $a0 and returns to the BIOS. It needs the cart's code to be
# readable.
finish:
        call_a  0x3F
        lw      $ra, 16($sp)
        .irp    n, 0, 1, 2, 3
        lw      $s\n, 20 + 4 * \n($sp)
        .endr
        jr      $ra
         addiu  $sp, $sp, 40

stored_code:
        .phase  CODE_IN_RAM     # labels are where the code is copied to

#   $s0  the chip                   $s1  its row of the table
#   $s2  the offset in the image    $s3  the page size
rewrite:
        li      $s0, FLASH

# In ID mode, the first two bytes are the maker's code and the part's.
        jal     command
         li     $a0, 0x90
        jal     delay
         li     $a0, 10000
        lbu     $s2, 0($s0)
        lbu     $s3, 1($s0)
        jal     command
         li     $a0, 0xF0
        jal     delay
         li     $a0, 10000
        move    $a1, $s2
        move    $a2, $s3
        print   id_text

        la      $s1, parts - PART_BYTES
find_part:
        addiu   $s1, $s1, PART_BYTES
        la      $a0, unknown_text
        lbu     $t0, 0($s1)
        lbu     $t1, 1($s1)
        beqz    $t0, leave_ram
         nop
        bne     $t0, $s2, find_part
         nop
        bne     $t1, $s3, find_part
         addiu  $a1, $s1, 4
        lhu     $s3, 2($s1)
        print   erasing_text

        jal     command
         li     $a0, 0x80
        jal     command
         li     $a0, 0x10
        jal     wait_until_done
         nop

        li      $a1, image_end - CART
        print   writing_text
        move    $s2, $zero
write_page:
        jal     command
         li     $a0, 0xA0
        addu    $t2, $s2, $s3           # a page's bytes must come closely
write_byte:
        lbu     $t0, IMAGE_IN_RAM($s2)
        addu    $t1, $s0, $s2
        addiu   $s2, $s2, 1
        bne     $s2, $t2, write_byte
         sb     $t0, 0($t1)
        jal     wait_until_done
         nop
        li      $t0, image_end - CART
        bne     $s2, $t0, write_page
         nop

        move    $a0, $s0
        li      $a1, IMAGE_IN_RAM
        move    $a2, $s2
        jal     compare
         nop
        bnez    $v0, failed
         nop
        la      $a0, done_text
leave_ram:
        la      $t0, finish
        jr      $t0
         nop

# The cart's code cannot be trusted now, so stay in RAM.
failed:
        print   failed_text
1:      b       1b
         nop

# Sends command $a0, after the two writes that unlock the chip.
command:
        li      $t0, 0xAA
        sb      $t0, 0x5555($s0)
        li      $t0, 0x55
        sb      $t0, 0x2AAA($s0)
        jr      $ra
         sb     $a0, 0x5555($s0)

# A chip starts work when no byte has come for up to 200 microseconds. While it
# works, bit 6 changes at every read.
wait_until_done:
        move    $t9, $ra
        jal     delay
         li     $a0, 250
1:      lbu     $t0, 0($s0)
        lbu     $t1, 0($s0)
        nop
        bne     $t0, $t1, 1b
         nop
        jr      $t9
         nop

# Waits at least $a0 microseconds: one is 34 cycles, and each pass here takes 2.
delay:
        sll     $t0, $a0, 4
        addu    $t0, $t0, $a0
1:      bnez    $t0, 1b
         addiu  $t0, $t0, -1
        jr      $ra
         nop

# Returns 0 if the $a2 bytes at $a0 and $a1 are the same. A retail BIOS's memcmp
# cannot be relied on.
compare:
        lbu     $t0, 0($a0)
        lbu     $t1, 0($a1)
        addiu   $a2, $a2, -1
        subu    $v0, $t0, $t1
        bnez    $v0, 1f
         addiu  $a0, $a0, 1
        bnez    $a2, compare
         addiu  $a1, $a1, 1
1:      jr      $ra
         nop

        .macro  part maker, device, page_bytes, name
        .byte   \maker, \device
        .half   \page_bytes
0:      .asciz  "\name"
        .space  PART_BYTES - 4 - (. - 0b)
        .endm

# The parts that take these commands. The SST28SF040 has others, and the
# AT28C256 has no ID.
parts:
        part    0x1F, 0xD5, 128, AT29C010A
        part    0x1F, 0x35, 128, AT29LV010A
        part    0x1F, 0xDA, 256, AT29C020
        part    0x1F, 0xBA, 256, AT29BV020
        part    0x1F, 0xA4, 256, AT29C040A
        part    0x1F, 0xC4, 256, AT29LV040A
        part    0xBF, 0x07, 128, SST29EE010
        part    0xBF, 0x08, 128, SST29LE010
        part    0xBF, 0x22, 128, SST29EE010A
        part    0xBF, 0x23, 128, SST29LE010A
        part    0xBF, 0x10, 128, SST29EE020
        part    0xBF, 0x12, 128, SST29LE020
        part    0xBF, 0x24, 128, SST29EE020A
        part    0xBF, 0x25, 128, SST29LE020A
        part    0xBF, 0xB5, 1, SST39SF010A
        part    0xBF, 0xB6, 1, SST39SF020A
        part    0xBF, 0xB7, 1, SST39SF040
        part    0xBF, 0xD7, 1, SST39VF040
        part    0xDA, 0xC1, 128, W29EE011
        part    0xDA, 0x45, 128, W29C020
        part    0xDA, 0x46, 256, W29C040
        part    0x01, 0x20, 1, AM29F010
        part    0x01, 0xA4, 1, AM29F040
        part    0xC2, 0xA4, 1, MX29F040
        part    0x20, 0x20, 1, M29F010B
        .word   0

id_text:
        .asciz  "Flash ID %02X %02X: "
unknown_text:
        .asciz  "not a part that this cart can write. Nothing was changed.\n"
erasing_text:
        .asciz  "%s. Erasing...\n"
writing_text:
        .asciz  "Writing %d bytes...\n"
done_text:
        .asciz  "Written and verified. Reset, or type reset, to boot the new image.\n"
failed_text:
        .asciz  "The flash does not hold what was written.\n"
        .balign 4
code_end:
        .dephase

        .balign 256, 0xFF               # whole pages, on any part
image_end:
