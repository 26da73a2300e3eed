# The PSX> monitor: reads a line, splits it into words, and runs the command that the first one names.
# A command that fails prints why and jumps back to `monitor`, which starts again with an empty stack.

        .macro  command name, function, parameter=0
        .word   \function, \parameter
0:      .asciz  "\name"
        .space  COMMAND_BYTES - COMMAND_NAME - (. - 0b)
        .endm

        .equ    COMMAND_PARAMETER, 4
        .equ    COMMAND_NAME, 8
        .equ    COMMAND_BYTES, 16

commands:
        command help, help_command
        command dump, dump_command
        command peek, peek_command, 4
        command peek.w, peek_command, 4
        command peek.h, peek_command, 2
        command peek.b, peek_command, 1
        command poke, poke_command, 4
        command poke.w, poke_command, 4
        command poke.h, poke_command, 2
        command poke.b, poke_command, 1
        command go, go_command
        command memctl, memctl_command
        command cart, cart_command
        command reset, reset_command
commands_end:

monitor:
        li      $sp, MONITOR_STACK
        jal     restore_exp2                    # a poke or a program may have taken the console away
         nop
        beqz    $v0, 1f
         nop
        print   exp2_restored_text
1:      load_var $t0, column
        li      $a0, LINE_FEED
        beqz    $t0, 2f
         nop
        print_character
2:      print   prompt_text
        jal     edit_line
         store_var $zero, unreported_crashes
        near    $t0, line
        jal     next_word
         store_var $t0, unread_line
        beqz    $v0, monitor
         move   $s0, $v0

        near    $s1, commands
3:      move    $a0, $s0
        jal     same_word
         addiu  $a1, $s1, COMMAND_NAME
        lw      $t0, 0($s1)
        bnez    $v0, 4f
         near   $t1, commands_end - COMMAND_BYTES
        bne     $s1, $t1, 3b
         addiu  $s1, $s1, COMMAND_BYTES
        move    $a1, $s0
        b       refuse
         near   $a0, unknown_command_format
4:      lw      $a0, COMMAND_PARAMETER($s1)
        jr      $t0
         near   $ra, monitor

# Prints the format at $a0 with $a1-$a3, and goes back to the prompt.
refuse:
        kernel_call A_VECTOR, 0x3F
        b       monitor
         nop

# Ends the next word of the line with a zero and returns it, or returns 0 if there are no more.
next_word:
        load_var $v0, unread_line
        li      $t2, SPACE
1:      lbu     $t0, 0($v0)
        move    $t1, $v0
        beqz    $t0, return_zero
         nop
        bne     $t0, $t2, 2f
         nop
        b       1b
         addiu  $v0, $v0, 1
2:      lbu     $t0, 1($t1)
        addiu   $t1, $t1, 1
        beqz    $t0, return
         store_var $t1, unread_line
        bne     $t0, $t2, 2b
         nop
        sb      $zero, 0($t1)
        addiu   $t1, $t1, 1
        jr      $ra
         store_var $t1, unread_line

# Returns 1 if the texts at $a0 and $a1 differ in nothing but case.
same_word:
        move    $t9, $ra
        move    $a2, $a0
1:      lbu     $a0, 0($a2)
        jal     tolower
         addiu  $a2, $a2, 1
        lbu     $a0, 0($a1)
        jal     tolower
         move   $t1, $v0
        bne     $v0, $t1, return_zero
         move   $ra, $t9
        bnez    $v0, 1b
         addiu  $a1, $a1, 1
        b       return_one
         nop

# Returns the value of the next word, and 1 in $v1; or 0 in both if there is none.
# A value is a memory-control register's name, or hexadecimal: 1f801008, 0x1F80_1008 or 1F801008h.
optional_value:
        enter   3
        jal     next_word
         nop
        move    $s0, $v0
        beqz    $v0, 5f
         move   $v1, $zero
        jal     find_register
         move   $a0, $s0
        bnez    $v0, 4f
         move   $s1, $s0

        lbu     $t0, 0($s1)
        lbu     $t1, 1($s1)
        bne     $t0, '0', 1f
         ori    $t1, $t1, 'a' - 'A'
        bne     $t1, 'x', 1f
         nop
        addiu   $s1, $s1, 2
1:      move    $s2, $zero
        move    $t2, $zero                      # how many digits
2:      lbu     $a0, 0($s1)
        addiu   $s1, $s1, 1
        beq     $a0, '_', 2b
         nop
        jal     todigit
         srl    $t1, $s2, 28
        bgeu    $v0, 16, 3f
         nop
        bnez    $t1, 6f                         # more than 32 bits
         sll    $s2, $s2, 4
        or      $s2, $s2, $v0
        b       2b
         addiu  $t2, $t2, 1
3:      beqz    $t2, 6f
         ori    $t0, $a0, 'a' - 'A'
        beqz    $a0, 4f
         move   $v0, $s2
        lbu     $t1, 0($s1)
        bne     $t0, 'h', 6f
         nop
        bnez    $t1, 6f
         nop
4:      li      $v1, 1
5:      leave
6:      move    $a1, $s0
        b       refuse
         near   $a0, bad_number_format

# The same, for a value that must be there. $a0 says what it is.
required_value:
        enter   1
        jal     optional_value
         move   $s0, $a0
        move    $a1, $s0
        beqz    $v1, refuse
         near   $a0, missing_value_format
        leave

required_address:
        b       required_value
         near   $a0, address_text

# Refuses the command if any words are left.
expect_end:
        enter
        jal     next_word
         nop
        move    $a1, $v0
        bnez    $v0, refuse
         near   $a0, extra_word_format
        leave

help_command:
        la      $a0, help_text
        b       refuse
         nop

reset_command:
        jal     expect_end
         nop
        vector  $t0, reset

unread_line:
        .word   0

prompt_text:
        .asciz  "PSX> "
unknown_command_format:
        .asciz  "Unknown command \"%s\". Type help for a list.\n"
bad_number_format:
        .asciz  "\"%s\" is not a 32-bit hexadecimal number or a register's name.\n"
missing_value_format:
        .asciz  "This command needs %s. Type help for its form.\n"
extra_word_format:
        .asciz  "This command has no use for \"%s\". Type help for its form.\n"
address_text:
        .asciz  "an address"
        .balign 4
