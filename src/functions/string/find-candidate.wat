;; Finds where a needle may start, sixteen places at a time.
;; `npm run wasm` compiles this into find-candidate-code.ts.
(module
  (import "host" "memory" (memory 1))

  ;; Gives the first place from $at on that has the needle's first, middle and last bytes where the
  ;; needle has them, or else one that is at least $end. It reads up to $toLast + 15 bytes past $end.
  (func (export "find")
    (param $at i32) (param $end i32)
    (param $first i32) (param $middle i32) (param $last i32) (param $toLast i32)
    (result i32)
    (local $firsts v128) (local $middles v128) (local $lasts v128)
    (local $toMiddle i32) (local $found i32)

    (local.set $firsts (i8x16.splat (local.get $first)))
    (local.set $middles (i8x16.splat (local.get $middle)))
    (local.set $lasts (i8x16.splat (local.get $last)))
    (local.set $toMiddle (i32.shr_u (local.get $toLast) (i32.const 1)))
    (loop $sixteen
      (local.set $found
        (i8x16.bitmask
          (v128.and
            (i8x16.eq (local.get $firsts) (v128.load (local.get $at)))
            (v128.and
              (i8x16.eq (local.get $middles) (v128.load (i32.add (local.get $at) (local.get $toMiddle))))
              (i8x16.eq (local.get $lasts) (v128.load (i32.add (local.get $at) (local.get $toLast))))))))
      (if (local.get $found)
        (then (return (i32.add (local.get $at) (i32.ctz (local.get $found))))))
      (br_if $sixteen
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (local.get $at)))
