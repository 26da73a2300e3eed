# Memory cards, a sector at a time. A request waits for the vertical blank, when the pads have been read. Its packet is
# then exchanged in place, a byte at each /ACK's interrupt.

        .equ    CARD_PRIORITY, 1
        .equ    CARD_SECTORS, 0x400
        .equ    CARD_TEST_SECTOR, 0x3F
        .equ    CARD_ADDRESS, 0x81
        .equ    CARD_CHANGED, 0x08              # in the flag byte, until the card is written to
        .equ    SIO_ACK_LOW, 0x0080

# A slot's status.
        .equ    CARD_READING, 0x02
        .equ    CARD_WRITING, 0x04
        .equ    CARD_ASKING, 0x08
        .equ    CARD_BUSY, CARD_READING | CARD_WRITING | CARD_ASKING
        .equ    CARD_TIMED_OUT, 0x11
        .equ    CARD_FAILED, 0x21

        .equ    CLASS_CARD_HARDWARE, 0xF0000011
        .equ    CLASS_CARD_FILES, 0xF4000001
        .equ    CARD_EVENT_DONE, 0x0004
        .equ    CARD_EVENT_NO_CARD, 0x0100
        .equ    CARD_EVENT_NEW, 0x2000          # or not formatted

# Places in a packet.
        .equ    PACKET_COMMAND, 1               # the flag byte comes back here
        .equ    PACKET_SECTOR, 4
        .equ    PACKET_WRITTEN, 6
        .equ    PACKET_READ_SECTOR, 8
        .equ    PACKET_READ, 10

# The slot of a port, 00h or 10h.
        .macro  slot_of register, port
        andi    \register, \port, SLOT_BYTES
        addiu   \register, \register, %lo(card_slots)
        .endm

# B(4Ah) InitCARD2(pads): says whether the pads are read too.
# Cards share the pads' handler, so B(4Bh) StartCARD2 and B(4Ch) StopCARD2 are B(13h) and B(14h).
init_cards:
        la      $t0, card_at_vblank
        store_var $t0, card_hook
        b       rom_return_one
         store_var $a0, pads_enabled

# B(50h) _new_card(): the next request goes ahead even if the card has been changed.
expect_new_card:
        li      $t0, 1
        jr      $ra
         store_var $t0, card_is_new

# B(58h) _card_chan()
get_card_port:
        load_var $v0, card_last_port
        jr      $ra
         nop

# B(5Dh) _card_wait(slot)
wait_for_card:
        andi    $t0, $a0, 1
        sll     $t0, $t0, 4
1:      lbu     $v0, %lo(card_slots + SLOT_STATUS)($t0)
        nop
        andi    $t1, $v0, CARD_BUSY
        bnez    $t1, 1b
         nop

# B(5Ch) _card_status(slot)
get_card_status:
        andi    $t0, $a0, 1
        sll     $t0, $t0, 4
        lbu     $v0, %lo(card_slots + SLOT_STATUS)($t0)
        jr      $ra
         nop

# A(AFh) card_write_test(port): makes the card forget that it was changed.
write_test_sector:
        li      $a1, CARD_TEST_SECTOR
        la      $a2, card_header
        store_var $a1, card_is_new

# B(4Eh) _card_write(port, sector, from)
write_card_sector:
        b       1f
         li     $t9, CARD_WRITING

# B(4Dh) _card_info_subfunc(port)
ask_card:
        move    $a1, $zero
        b       1f
         li     $t9, CARD_ASKING

# B(4Fh) _card_read(port, sector, to)
read_card_sector:
        li      $t9, CARD_READING
1:      move    $a3, $zero

# Asks for $t9 on port $a0, sector $a1 and buffer $a2, and for function $a3 afterwards.
# Returns 1, or 0 if the slot is busy or there is no such sector.
request_card:
        slot_of $t1, $a0
        lbu     $t0, SLOT_STATUS($t1)
        bgeu    $a1, CARD_SECTORS, rom_return_zero
         andi   $t0, $t0, CARD_BUSY
        bnez    $t0, rom_return_zero
         load_var $t0, card_is_new
        enter   2
        sb      $a0, SLOT_PORT($t1)
        sh      $a1, SLOT_SECTOR($t1)
        sw      $a2, SLOT_BUFFER($t1)
        sw      $a3, SLOT_THEN($t1)
        sw      $t0, SLOT_IGNORES_CHANGE($t1)
        store_var $zero, card_is_new
        move    $s0, $t1
        move    $s1, $t9
        li      $a0, CLASS_CARD_HARDWARE
        jal     undeliver_card_events
         nop
        sb      $s1, SLOT_STATUS($s0)
        li      $v0, 1
        leave

# For class $a0.
undeliver_card_events:
        enter   1
        move    $s0, $a0
        .irp    spec, CARD_EVENT_DONE, CARD_EVENT_NO_CARD, CARD_EVENT_NEW, EVENT_ERROR
        move    $a0, $s0
        ram_call undeliver_event
         li     $a1, \spec
        .endr
        leave

# A packet that has not moved for a whole frame has no card to answer it. The slots take turns.
card_at_vblank:
        load_var $t0, card_active
        load_var $t1, card_position
        beqz    $t0, 1f
         load_var $t2, card_last_position
        store_var $t1, card_last_position
        lui     $t8, IO_PAGE
        lw      $t0, %lo(I_STAT)($t8)
        bne     $t1, $t2, rom_return_zero
         andi   $t0, $t0, IRQ_PAD
        beqz    $t0, end_packet
         li     $a0, CARD_EVENT_NO_CARD
        jr      $ra
         nop
1:      load_var $t2, card_last_port
        li      $t3, 2
2:      xori    $t2, $t2, SLOT_BYTES
        slot_of $a0, $t2
        lbu     $t0, SLOT_STATUS($a0)
        addiu   $t3, $t3, -1
        andi    $t0, $t0, CARD_BUSY
        bnez    $t0, start_packet
         nop
        bnez    $t3, 2b
         nop
        jr      $ra
         nop

# For slot $a0.
start_packet:
        enter   1
        move    $s0, $a0
        li      $a0, CARD_PRIORITY
        ram_call enqueue_handler
         near   $a1, card_element
        near    $a0, card_packet
        ram_call bzero
         li     $a1, CARD_PACKET_BYTES
        lbu     $t0, SLOT_PORT($s0)
        lhu     $t1, SLOT_SECTOR($s0)
        store_var $t0, card_last_port
        andi    $t0, $t0, 0x0F                  # a multitap's socket
        addiu   $t0, $t0, CARD_ADDRESS
        sb      $t0, %lo(card_packet)($zero)
        sb      $t1, %lo(card_packet + PACKET_SECTOR + 1)($zero)
        srl     $t1, $t1, 8
        sb      $t1, %lo(card_packet + PACKET_SECTOR)($zero)
        lbu     $t0, SLOT_STATUS($s0)
        li      $t1, 'R'
        bne     $t0, CARD_WRITING, 1f
         li     $t2, CARD_PACKET_BYTES
        near    $a0, card_packet + PACKET_WRITTEN
        lw      $a1, SLOT_BUFFER($s0)
        ram_call memcpy
         li     $a2, CARD_SECTOR_BYTES
        near    $a0, card_packet + PACKET_SECTOR
        jal     xor_bytes
         li     $a1, 2 + CARD_SECTOR_BYTES
        sb      $v0, 0($a0)
        li      $t1, 'W'
        li      $t2, CARD_PACKET_BYTES - 2
1:      sb      $t1, %lo(card_packet + PACKET_COMMAND)($zero)
        store_var $t2, card_length
        store_var $s0, card_active
        store_var $zero, card_position
        store_var $zero, card_last_position

        lui     $t8, IO_PAGE
        lbu     $t0, SLOT_PORT($s0)
        li      $t1, PAD_SELECT_DELAY
        andi    $t0, $t0, 0x10
        sll     $t0, $t0, 9                     # SIO_SECOND_PORT
        ori     $t0, $t0, SIO_SELECT | SIO_CLEAR_FLAG
        sh      $t0, %lo(JOY_CTRL)($t8)
2:      bnez    $t1, 2b
         addiu  $t1, $t1, -1
3:      lhu     $t0, %lo(JOY_STAT)($t8)
        lbu     $t1, %lo(JOY_DATA)($t8)         # whatever an earlier exchange left
        andi    $t0, $t0, SIO_RECEIVED
        bnez    $t0, 3b
         nop
        ram_call acknowledge_interrupts
         li     $a0, IRQ_PAD
        ram_call enable_interrupts
         li     $a0, IRQ_PAD
        lbu     $t0, %lo(card_packet)($zero)
        nop
        sb      $t0, %lo(JOY_DATA)($t8)
        leave

# Returns the XOR of $a1 bytes at $a0, and moves $a0 past them.
xor_bytes:
        move    $v0, $zero
1:      lbu     $t0, 0($a0)
        addiu   $a1, $a1, -1
        addiu   $a0, $a0, 1
        bnez    $a1, 1b
         xor    $v0, $v0, $t0
        jr      $ra
         nop

handle_card_interrupt:
        lui     $t8, IO_PAGE
        lw      $t0, %lo(I_STAT)($t8)
        load_var $t9, card_active
        andi    $t0, $t0, IRQ_PAD
        beqz    $t0, rom_return_zero
         load_var $t2, card_position
        beqz    $t9, rom_return_zero
         li     $t1, PAD_POLLS
        near    $ra, return_from_exception
1:      lhu     $t0, %lo(JOY_STAT)($t8)         # the flag cannot be cleared while /ACK is low
        beqz    $t1, 2f
         andi   $t0, $t0, SIO_ACK_LOW
        bnez    $t0, 1b
         addiu  $t1, $t1, -1
2:      lhu     $t0, %lo(JOY_CTRL)($t8)
        lbu     $t3, %lo(JOY_DATA)($t8)
        ori     $t0, $t0, SIO_CLEAR_FLAG
        sh      $t0, %lo(JOY_CTRL)($t8)
        li      $t0, ~IRQ_PAD
        sw      $t0, %lo(I_STAT)($t8)
        sb      $t3, %lo(card_packet)($t2)

        bne     $t2, PACKET_COMMAND, 4f
         lw     $t0, SLOT_IGNORES_CHANGE($t9)
        andi    $t3, $t3, CARD_CHANGED
        bnez    $t0, 3f
         lbu    $t1, SLOT_STATUS($t9)
        bnez    $t3, end_packet
         li     $a0, CARD_EVENT_NEW
3:      li      $a0, CARD_EVENT_DONE
        beq     $t1, CARD_ASKING, end_packet
         nop

4:      lbu     $t0, %lo(card_packet + 1)($t2)
        load_var $t3, card_length
        addiu   $t2, $t2, 1
        sb      $t0, %lo(JOY_DATA)($t8)
        addiu   $t3, $t3, -1
        bne     $t2, $t3, rom_return_zero
         store_var $t2, card_position

# No /ACK follows the last byte.
        li      $t1, PAD_POLLS
5:      lhu     $t0, %lo(JOY_STAT)($t8)
        beqz    $t1, 6f
         andi   $t0, $t0, SIO_RECEIVED
        beqz    $t0, 5b
         addiu  $t1, $t1, -1
6:      lbu     $t0, %lo(JOY_DATA)($t8)
        lbu     $t1, SLOT_STATUS($t9)
        bne     $t0, 'G', end_packet
         li     $a0, EVENT_ERROR
        beq     $t1, CARD_WRITING, end_packet
         li     $a0, CARD_EVENT_DONE
        near    $a0, card_packet + PACKET_READ_SECTOR
        jal     xor_bytes
         li     $a1, 2 + CARD_SECTOR_BYTES + 1
        bnez    $v0, 7f
         li     $a0, EVENT_ERROR
        lw      $a0, SLOT_BUFFER($t9)
        near    $a1, card_packet + PACKET_READ
        ram_call memcpy
         li     $a2, CARD_SECTOR_BYTES
        li      $a0, CARD_EVENT_DONE
7:      near    $ra, return_from_exception

# With the event's spec in $a0.
end_packet:
        enter   2
        move    $s0, $a0
        lui     $t8, IO_PAGE
        li      $t0, SIO_CLEAR_FLAG
        sh      $t0, %lo(JOY_CTRL)($t8)        # deselect
        lw      $t0, %lo(I_MASK)($t8)
        li      $t1, ~IRQ_PAD
        and     $t0, $t0, $t1
        sw      $t0, %lo(I_MASK)($t8)
        load_var $t2, card_active
        store_var $zero, card_active
        beq     $s0, CARD_EVENT_DONE, 2f
         li     $t1, CARD_READY
        lbu     $t0, SLOT_PORT($t2)
        load_var $t3, card_known_port
        addiu   $t0, $t0, 1
        bne     $t0, $t3, 1f
         nop
        store_var $zero, card_known_port        # whatever went wrong, it may be another card now
1:      beq     $s0, CARD_EVENT_NO_CARD, 2f
         li     $t1, CARD_TIMED_OUT
        li      $t1, CARD_FAILED
2:      lw      $s1, SLOT_THEN($t2)
        sb      $t1, SLOT_STATUS($t2)
        li      $a0, CLASS_CARD_HARDWARE
        ram_call deliver_event
         move   $a1, $s0
        beqz    $s1, 3f
         move   $a0, $s0
        jalr    $s1
         nop
3:      leave

card_header:
        .ascii  "MC"
        .space  CARD_SECTOR_BYTES - 3
        .byte   'M' ^ 'C'
