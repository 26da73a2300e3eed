/** The routine's argument in its first call, which warms the cache, and in the call that is interrupted. */
const ARGUMENTS = ["0x13572468", "0x5A3C96E1"];

/**
 * A cart whose post-boot hook calls a routine twice, and after each call prints $v0, $v1 and $a3 and posts $v0.
 * The routine finds a value in $a0, the call's number in $a1, and BF800000h in $t0.
 */
export function sampleCart(routine: string, from: "ram" | "rom") {
  const calls = ARGUMENTS.map(
    (argument, index) => `
        li      $a0, ${argument}
        li      $a1, ${index}
        move    $v0, $zero
        move    $v1, $zero
        move    $a3, $zero
        la      $t1, routine
        jalr    $t1
         lui    $t0, 0xBF80
        lui     $t0, 0xBF80
        sb      $v0, 0x2041($t0)
        la      $a0, format
        move    $a1, $v0
        move    $a2, $v1
        kernel  0x3F`,
  );
  return `        .org    0x1F000000
        .set    noreorder
        .word   hook
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .balign 0x100
        .macro  kernel number
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, \\number
        .endm
hook:   addiu   $sp, $sp, -32
        sw      $ra, 24($sp)
        li      $a0, 0x80010000
        la      $a1, stored
        li      $a2, routine_end - routine
        kernel  0x2A
        kernel  0x44${calls.join("")}
        lw      $ra, 24($sp)
        nop
        jr      $ra
         addiu  $sp, $sp, 32
format: .asciz  "Result %08X %08X %08X\\n"
        .balign 4
table:  .word   0x600DF00D, 0x8899AABB, 0xC0FFEE42
stored:
${from === "ram" ? "        .phase  0x80010000" : ""}
routine:${routine}
        nop
        jr      $ra
         nop
routine_end:
${from === "ram" ? "        .dephase" : ""}
`;
}
