# Device drivers. Each is a DCB: a name, such as "tty", and the functions that the file calls pass to.
# A cart redirects the console by closing files 0 and 1, replacing "tty", and opening them again.

# C(12h) InstallDevices(tty): forgets every file and driver, does as C(1Bh), and adds the CD-ROM and memory cards.
install_devices:
        enter   1
        move    $s0, $a0
        near    $a0, files
        li      $a1, FILE_COUNT * FCB_BYTES
        sw      $a0, TABLE_FILES($zero)
        jal     bzero
         sw     $a1, TABLE_FILES + 4($zero)
        near    $a0, devices
        li      $a1, DEVICE_COUNT * DCB_BYTES
        sw      $a0, TABLE_DEVICES($zero)
        jal     bzero
         sw     $a1, TABLE_DEVICES + 4($zero)
        jal     redirect_console
         move   $a0, $s0
        la      $a1, cdrom_device               # not by add_device, whose flush of the cache is slow
        near    $a0, devices + DCB_BYTES
        jal     memcpy
         li     $a2, DCB_BYTES
        la      $a1, card_device
        near    $a0, devices + 2 * DCB_BYTES
        jal     memcpy
         li     $a2, DCB_BYTES
        leave

# C(1Bh) KernelRedirect(tty): 1 for the console's hardware, or 0 to throw output away.
redirect_console:
        enter   1
        move    $s0, $a0
        jal     remove_device
         near   $a0, tty_name
        beqz    $s0, 1f
         near   $t0, add_null_console
        near    $t0, add_console
1:      jalr    $t0
         nop
        jal     reopen_standard_files
         nop
        leave

# C(13h) FlushStdInOutPut()
reopen_standard_files:
        enter
        jal     file_close
         li     $a0, 0
        jal     file_close
         li     $a0, 1
        near    $a0, tty_name
        jal     file_open
         li     $a1, MODE_READ
        near    $a0, tty_name
        jal     file_open
         li     $a1, MODE_WRITE
        leave

# B(47h) AddDrv(dcb): copies it and calls its init. Returns 0 if there is no room.
add_device:
        enter   1
        near    $s0, devices
1:      lw      $t0, DCB_NAME($s0)
        near    $t1, devices_end - DCB_BYTES
        beqz    $t0, 2f
         move   $v0, $zero
        bne     $s0, $t1, 1b
         addiu  $s0, $s0, DCB_BYTES
        b       4f
         nop
2:      move    $a1, $a0
        move    $a0, $s0
        jal     copy_code                       # the driver may have been put in RAM just now
         li     $a2, DCB_BYTES
        lw      $t0, DCB_INIT($s0)
        nop
        beqz    $t0, 3f
         nop
        jalr    $t0
         nop
3:      li      $v0, 1
4:      leave

# B(48h) DelDrv(name): returns 0 if there is no such device.
remove_device:
        enter
        jal     find_device
         nop
        beqz    $v0, 2f
         nop
        lw      $t0, DCB_REMOVE($v0)
        sw      $zero, DCB_NAME($v0)
        beqz    $t0, 1f
         nop
        jalr    $t0
         nop
1:      li      $v0, 1
2:      leave

# A path is a device's name, then a port number in hexadecimal if any, then a colon or the end.
# Returns the DCB for path $a0, or 0, with the port in $v1 and what follows the colon in $a0.
find_device:
        enter   4
        move    $s0, $a0
        beqz    $a0, 6f
         near   $s1, devices
1:      lw      $t0, DCB_NAME($s1)
        move    $s2, $s0
        beqz    $t0, 5f
         move   $s3, $zero
2:      lbu     $t1, 0($t0)
        lbu     $t2, 0($s2)
        beqz    $t1, 3f
         addiu  $t0, $t0, 1
        beq     $t1, $t2, 2b
         addiu  $s2, $s2, 1
        b       5f
         nop
3:      lbu     $a0, 0($s2)
        jal     todigit
         nop
        bgeu    $v0, 16, 4f
         sll    $t0, $s3, 4
        addu    $s3, $t0, $v0
        b       3b
         addiu  $s2, $s2, 1
4:      lbu     $t0, 0($s2)
        move    $v0, $s1
        move    $v1, $s3
        beqz    $t0, 7f
         move   $a0, $s2
        beq     $t0, ':', 7f
         addiu  $a0, $s2, 1
5:      near    $t0, devices_end - DCB_BYTES
        bne     $s1, $t0, 1b
         addiu  $s1, $s1, DCB_BYTES
6:      move    $v0, $zero
7:      leave

# Jumps to the function at offset $t0 in the driver of FCB $a0. If it has none, returns -1.
call_driver:
        lw      $t1, FCB_DEVICE($a0)
        nop
        addu    $t1, $t1, $t0
        lw      $t1, 0($t1)
        li      $t0, ERROR_ARGUMENT
        beqz    $t1, 1f
         nop
        jr      $t1
         nop
1:      b       return_minus_one
         sw     $t0, FCB_ERROR($a0)

# B(49h) PrintInstalledDevices()
print_devices:
        enter   1
        near    $s0, devices
1:      lw      $a1, DCB_NAME($s0)
        lw      $a2, DCB_TITLE($s0)
        beqz    $a1, 2f
         nop
        print   device_format
2:      near    $t0, devices_end - DCB_BYTES
        bne     $s0, $t0, 1b
         addiu  $s0, $s0, DCB_BYTES
        leave

device_format:
        .asciz  "%s:\t%s\n"
tty_name:
        .asciz  "tty"
        .balign 4
devices:
        .space  DEVICE_COUNT * DCB_BYTES
devices_end:
