# Controllers, read through SIO0 at each vertical blank.
# A buffer holds a status (0, or FFh if nothing answered), the controller's ID, and then its data.

        .equ    PAD_BUFFER_BYTES, 0x22
        .equ    PAD_PRIORITY, 2
        .equ    PAD_DIGITAL, 0x41
        .equ    PAD_PRESENT, 0x5A
        .equ    PAD_POLLS, 600                  # over 100 microseconds
        .equ    PAD_SELECT_DELAY, 250           # about 20 microseconds

        .equ    SIO_SELECT, 0x1003              # transmit, select the port, and flag each /ACK
        .equ    SIO_CLEAR_FLAG, 0x0010
        .equ    SIO_RESET, 0x0040
        .equ    SIO_SECOND_PORT, 0x2000
        .equ    SIO_RECEIVED, 0x0002
        .equ    SIO_ACK_FLAG, 0x0200

# B(12h) InitPAD2(buffer 1, size 1, buffer 2, size 2)
init_pads:
        enter
        store_var $a0, pad_buffers
        store_var $a2, pad_buffers + 4
        jal     enable_pads
         store_var $zero, simple_pad_target
        move    $t8, $a2
        jal     bzero
         move   $t9, $a3
        move    $a0, $t8
        jal     bzero
         move   $a1, $t9
        li      $v0, 1
        leave

# B(13h) StartPAD2(): also turns interrupts on.
start_pads:
        enter
        lui     $t0, IO_PAGE
        li      $t1, SIO_RESET
        sh      $t1, %lo(JOY_CTRL)($t0)
        li      $t1, 0x88                       # 250 kHz
        sh      $t1, %lo(JOY_BAUD)($t0)
        li      $t1, 0x0D                       # 8 bits, no parity
        sh      $t1, %lo(JOY_MODE)($t0)
        li      $a0, PAD_PRIORITY
        jal     enqueue_handler
         near   $a1, pad_element
        li      $a0, VBLANK_COUNTER             # the timers' handler comes first, and must pass it on
        jal     set_timer_acknowledge
         move   $a1, $zero
        jal     set_pad_acknowledge
         li     $a0, 1
        jal     acknowledge_interrupts
         li     $a0, IRQ_VBLANK
        jal     enable_interrupts
         li     $a0, IRQ_VBLANK
        load_var $t1, card_hook
        mfc0    $t0, $12
        li      $v0, 1
        store_var $t1, card_is_started
        ori     $t0, $t0, 0x401
        mtc0    $t0, $12
        leave

# B(14h) StopPAD2(): the timers' handler acknowledges the vertical blank again.
# Memory cards stop too.
stop_pads:
        enter
        store_var $zero, card_is_started
        li      $a0, VBLANK_COUNTER
        jal     set_timer_acknowledge
         li     $a1, 1
        li      $a0, PAD_PRIORITY
        jal     dequeue_handler
         near   $a1, pad_element
        li      $v0, 1
        leave

# B(15h) PAD_init2(type, &buttons): reads the pads into buffers of the kernel's, and keeps a word up to date.
init_simple_pads:
        srl     $t0, $a0, 1
        bne     $t0, 0x20000000 >> 1, return_zero
         nop
        enter   1
        move    $s0, $a1
        near    $a0, simple_pad_buffers
        li      $a1, PAD_BUFFER_BYTES
        addiu   $a2, $a0, PAD_BUFFER_BYTES
        jal     init_pads
         move   $a3, $a1
        jal     start_pads
         store_var $s0, simple_pad_target
        li      $v0, 2
        leave

# B(16h) PAD_dr(): the buttons of two digital pads, the first in the low half. A pressed button is a 0.
read_simple_pads:
        near    $t3, simple_pad_buffers
        addiu   $t0, $t3, PAD_BUFFER_BYTES
1:      lhu     $t1, 0($t0)
        sll     $v0, $v0, 16
        bne     $t1, PAD_DIGITAL << 8, 2f
         li     $t1, 0xFFFF
        lbu     $t1, 2($t0)
        lbu     $t2, 3($t0)
        sll     $t1, $t1, 8
        or      $t1, $t1, $t2
2:      or      $v0, $v0, $t1
        bne     $t0, $t3, 1b
         addiu  $t0, $t0, -PAD_BUFFER_BYTES
        load_var $t0, simple_pad_target
        nop
        beqz    $t0, return
         nop
        jr      $ra
         sw     $v0, 0($t0)

pad_element:
        chain_element poll_pads

poll_pads:
        enter
        jal     pending_interrupts
         nop
        andi    $v0, $v0, IRQ_VBLANK
        beqz    $v0, 2f
         load_var $t0, pads_enabled
        load_var $t1, card_active               # a memory card has the wires
        beqz    $t0, 1f
         load_var $a0, pad_buffers
        bnez    $t1, 1f
         nop
        jal     read_pad
         li     $a1, SIO_SELECT
        load_var $a0, pad_buffers + 4
        jal     read_pad
         li     $a1, SIO_SELECT | SIO_SECOND_PORT
        jal     acknowledge_interrupts
         li     $a0, IRQ_PAD
        jal     read_simple_pads
         nop
1:      load_var $t0, card_hook
        nop
        beqz    $t0, 3f
         nop
        jalr    $t0
         nop
3:      load_var $t0, pad_acknowledge
        li      $a0, IRQ_VBLANK
        bnez    $t0, acknowledge_interrupts
         near   $ra, return_from_exception
2:      move    $v0, $zero
        leave

# Fills buffer $a0 from the port that control word $a1 selects.
read_pad:
        beqz    $a0, return
         li     $t0, PAD_SELECT_DELAY
        enter   3
        move    $s0, $a0
        lui     $t8, IO_PAGE
        sh      $a1, %lo(JOY_CTRL)($t8)
        ori     $t9, $a1, SIO_CLEAR_FLAG
1:      bnez    $t0, 1b
         addiu  $t0, $t0, -1

        jal     exchange_pad_byte               # address the controller, not the memory card
         li     $a0, 0x01
        jal     continue_pad_exchange           # "read", answered by the ID
         li     $a0, 0x42
        bltz    $v0, 3f
         move   $s1, $v0
        jal     continue_pad_exchange
         move   $a0, $zero
        bne     $v0, PAD_PRESENT, 3f
         addiu  $t0, $s1, -1
        sb      $s1, 1($s0)
        andi    $t0, $t0, 0xF                   # the ID's low digit counts halfwords, and 0 means 16
        sll     $t0, $t0, 1
        addiu   $s1, $s0, 2
        addu    $s2, $s1, $t0
        addiu   $s2, $s2, 2
2:      jal     continue_pad_exchange
         move   $a0, $zero
        bltz    $v0, 3f
         addiu  $s1, $s1, 1
        bne     $s1, $s2, 2b
         sb     $v0, -1($s1)
        b       4f
         move   $t0, $zero
3:      li      $t0, 0xFF
4:      sb      $t0, 0($s0)
        li      $t0, SIO_CLEAR_FLAG
        sh      $t0, %lo(JOY_CTRL)($t8)        # deselect
        leave

# Waits for the /ACK by which a controller asks for more, and returns -1 if none comes.
continue_pad_exchange:
        li      $t1, PAD_POLLS
1:      lhu     $t0, %lo(JOY_STAT)($t8)
        beqz    $t1, return_minus_one
         andi   $t0, $t0, SIO_ACK_FLAG
        beqz    $t0, 1b
         addiu  $t1, $t1, -1

# Sends $a0 and returns the byte that came back. The flag cannot be cleared while /ACK is low, so that is
# done when the byte has been on its way for a while.
exchange_pad_byte:
        sb      $a0, %lo(JOY_DATA)($t8)
        li      $t0, PAD_SELECT_DELAY / 2
1:      bnez    $t0, 1b
         addiu  $t0, $t0, -1
        sh      $t9, %lo(JOY_CTRL)($t8)
        li      $t1, PAD_POLLS
2:      lhu     $t0, %lo(JOY_STAT)($t8)
        beqz    $t1, return_minus_one
         andi   $t0, $t0, SIO_RECEIVED
        beqz    $t0, 2b
         addiu  $t1, $t1, -1
        lbu     $v0, %lo(JOY_DATA)($t8)
        jr      $ra
         nop

pad_acknowledge:
        .word   1
pads_enabled:
        .word   0
pad_buffers:
        .word   0, 0
simple_pad_target:
        .word   0
simple_pad_buffers:
        .space  2 * PAD_BUFFER_BYTES
