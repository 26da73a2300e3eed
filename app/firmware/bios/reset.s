# From reset to the kernel's arrival in RAM. All of this runs from the ROM.

        .macro  set_register register, value
        li      $t0, \value
        lui     $t1, IO_PAGE
        sw      $t0, %lo(\register)($t1)
        .endm

# The CPU starts here. The ROM's own timing comes first, since every fetch depends on it.
reset:
        set_register BIOS_DELAY, 0x0013243F     # 512 KiB, 8 bits wide
        j       cold_start
         mtc0   $zero, $12                      # SR: no interrupts, and exceptions go to RAM

        pad_to  0xBFC00100
bios_date:
        .word   0x20261221
bios_flags:
        .word   3                               # there is no secondary IRQ10 controller to drive
bios_name:
        .asciz  "pioscope BIOS"

# The debug and general exception vectors while SR bit 22 (BEV) is set.
        pad_to  0xBFC00140
        j       early_exception
         mtc0   $zero, $7
        pad_to  0xBFC00180
        j       early_exception
         nop


# A(A0h) _boot(). Some programs read on into Sony's, for the addresses that it calls, so empty ROM follows.
        pad_to  0xBFC001F8
warm_boot:
        j       reset
         nop
header_end:

# Some carts jump to, or read, fixed places in Sony's kernel, shell and font. All those places are left empty,
# so that pioscope can tell.
        pad_to  0xBFC50000
rom_code:
cold_start:
        jal     quieten_console
         mtc0   $zero, $7                       # DCIC: a jump here leaves breakpoints armed
        jal     flush_cache
         mtc0   $zero, $13                      # Cause: no software interrupts
        show_post 0xF
        jal     install_early_traps
         nop
        jal     measure_ram
         nop

# The pre-boot hook. Only the memory controller is ready: the kernel is not in RAM yet.
        li      $a0, CART + PRE_BOOT_RECORD
        jal     match_hook_id
         nop
        li      $t1, PRE_BOOT_CALLED
        bne     $v0, HOOK_ID_BYTES, after_pre_boot
         sw     $zero, 0($t1)
        lw      $t0, 0($a0)
        li      $sp, PROGRAM_STACK
        jalr    $t0
         sw     $t0, 0($t1)

# The hook may have changed any register.
after_pre_boot:
        show_post 0xE
        jal     copy_kernel
         nop
        la      $t0, boot
        jr      $t0
         nop

# Gives the memory controller its usual values, and silences interrupts and DMA.
quieten_console:
        set_register RAM_SIZE, 0x00000B88       # an 8 MiB window, in which 2 MiB repeat
        set_register COM_DELAY, 0x00031125
        set_register EXP1_BASE, CART
        set_register EXP2_BASE, USUAL_EXP2_BASE
        set_register EXP1_DELAY, 0x0013243F     # 512 KiB, 8 bits wide
        set_register SPU_DELAY, 0x200931E1
        set_register CDROM_DELAY, 0x00020843
        set_register EXP3_DELAY, 0x00003022     # 1 byte, 16 bits wide
        set_register EXP2_DELAY, USUAL_EXP2_DELAY
        set_register DPCR, 0x07654321           # every channel off
        sw      $zero, %lo(I_MASK)($t1)
        jr      $ra
         sw     $zero, %lo(I_STAT)($t1)

# With 2 MiB fitted, a word appears again 2 MiB higher. Two values tell that from coincidence.
measure_ram:
        lui     $t0, KSEG1 >> 16
        lui     $t1, (KSEG1 + 0x200000) >> 16
        li      $t2, 8
        sw      $t2, RAM_MEGABYTES($t0)
        lw      $t3, RAM_MEGABYTES($t1)
        li      $t4, 2
        sw      $t4, RAM_MEGABYTES($t0)
        lw      $t4, RAM_MEGABYTES($t1)
        nop
        bne     $t3, $t4, 1f
         nop
        sw      $t2, RAM_MEGABYTES($t0)
1:      jr      $ra
         nop

# Returns how many bytes of the ID are right in the header record at $a0, and keeps $a0.
# There is no terminator to check: real carts put more text straight after the ID.
match_hook_id:
        la      $t0, hook_id
        move    $v0, $zero
1:      addu    $t1, $a0, $v0
        lbu     $t1, 4($t1)
        lbu     $t2, 0($t0)
        addiu   $t0, $t0, 1
        bne     $t1, $t2, 2f
         nop
        addiu   $v0, $v0, 1
        bne     $v0, HOOK_ID_BYTES, 1b
         nop
2:      jr      $ra
         nop

hook_id:
        .ascii  "Licensed by Sony Computer Entertainment Inc."

# Everything below 80h stays as it is: a cart's debug vector is at 40h.
copy_kernel:
        move    $t9, $ra
        show_post 0x1
        la      $a1, kernel_image
        li      $a0, KERNEL_START
        near    $a2, kernel_end
        far_call copy_from_rom - KSEG1 + KSEG0  # through the cache, the loop is fetched only once
        j       flush_cache
         move   $ra, $t9

# Copies words from $a1 to $a0, until $a0 reaches $a2.
copy_from_rom:
        lw      $t0, 0($a1)
        addiu   $a0, $a0, 4
        addiu   $a1, $a1, 4
        bne     $a0, $a2, copy_from_rom
         sw     $t0, -4($a0)
        jr      $ra
         nop
