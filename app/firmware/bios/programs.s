# Loading and running PS-X EXE files, from any device.

        .equ    EXE_HEADER_BYTES, 0x800
        .equ    EXE_RECORD, 0x10                # the part of the header that these calls pass around
        .equ    EXE_RECORD_BYTES, 0x3C
        .equ    EXE_PC, 0x00
        .equ    EXE_GP, 0x04
        .equ    EXE_ADDRESS, 0x08
        .equ    EXE_SIZE, 0x0C
        .equ    EXE_CLEAR_ADDRESS, 0x18
        .equ    EXE_CLEAR_SIZE, 0x1C
        .equ    EXE_STACK_BASE, 0x20
        .equ    EXE_STACK_OFFSET, 0x24
        .equ    EXE_SAVED, 0x28

# A(41h) LoadTest(path, record): reads only the header. Returns 1, or 0 if that fails.
load_header:
        b       load
         move   $a2, $zero

# A(42h) Load(path, record): reads the program too.
load_program:
        li      $a2, 1
load:
        enter   4, EXE_HEADER_BYTES
        move    $s1, $a1
        move    $s2, $a2
        move    $s3, $zero                      # the result
        jal     file_open
         li     $a1, MODE_READ
        bltz    $v0, 3f
         move   $s0, $v0
        move    $a0, $s0
        addiu   $a1, $sp, LOCALS
        jal     file_read
         li     $a2, EXE_HEADER_BYTES
        bne     $v0, EXE_HEADER_BYTES, 2f
         move   $a0, $s1
        addiu   $a1, $sp, LOCALS + EXE_RECORD
        jal     memcpy
         li     $a2, EXE_RECORD_BYTES
        beqz    $s2, 1f
         move   $a0, $s0
        lw      $a1, EXE_ADDRESS($s1)
        lw      $s2, EXE_SIZE($s1)
        jal     file_read
         move   $a2, $s2
        bne     $v0, $s2, 2f
         nop
        far_call flush_cache
1:      li      $s3, 1
2:      jal     file_close
         move   $a0, $s0
3:      move    $v0, $s3
        leave

# The program has a stack of its own, so its caller's registers wait in the record.
        .macro  each_exe_register operation
        \operation $sp, EXE_SAVED + 0($a0)
        \operation $fp, EXE_SAVED + 4($a0)
        \operation $gp, EXE_SAVED + 8($a0)
        \operation $ra, EXE_SAVED + 12($a0)
        \operation $s0, EXE_SAVED + 16($a0)
        .endm

# A(43h) Exec(record, first, second): calls the program with two arguments, and returns 1 if it does.
execute_program:
        each_exe_register sw
        move    $s0, $a0
        move    $t8, $a1
        move    $t9, $a2
        lw      $a0, EXE_CLEAR_ADDRESS($s0)
        lw      $a1, EXE_CLEAR_SIZE($s0)
        jal     bzero                           # which keeps $t8 and $t9
         nop
        lw      $t0, EXE_STACK_BASE($s0)
        lw      $t1, EXE_STACK_OFFSET($s0)
        beqz    $t0, 1f
         lw     $t2, EXE_PC($s0)
        addu    $sp, $t0, $t1
        move    $fp, $sp
1:      lw      $gp, EXE_GP($s0)
        move    $a0, $t8
        jalr    $t2
         move   $a1, $t9
        move    $a0, $s0
        each_exe_register lw
        jr      $ra
         li     $v0, 1

# A(51h) LoadExec(path, stack base, stack offset): never returns, since the caller may be overwritten.
load_and_execute:
        li      $sp, MONITOR_STACK
        move    $s1, $a1
        move    $s2, $a2
        move    $s3, $a0
        jal     load_program
         near   $a1, loaded_record
        bnez    $v0, 1f
         near   $a0, loaded_record
        move    $s1, $s3
        b       report_ending
         near   $s0, load_failure_format
1:      sw      $s1, EXE_STACK_BASE($a0)
        sw      $s2, EXE_STACK_OFFSET($a0)
        li      $sp, PROGRAM_STACK
        li      $a1, 1
        jal     execute_program
         move   $a2, $zero
        b       monitor
         nop

load_failure_format:
        .asciz  "\nCannot load %s.\n"
        .balign 4
loaded_record:
        .space  EXE_RECORD_BYTES
