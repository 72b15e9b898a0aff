;; Finds the bytes of CSV that may end a field, sixteen at a time.
;; `npm run wasm` compiles this into find-marks-code.ts.
(module
  (import "host" "memory" (memory 1))

  ;; The text starts at address 0. Writes $base plus the place of each line break, separator, quote
  ;; and escape to $marks, and counts them. It reads up to 15 bytes past the text, and may write
  ;; four words past the marks.
  (func (export "find")
    (param $length i32) (param $base i32) (param $marks i32)
    (param $separator i32) (param $quote i32) (param $escape i32)
    (result i32)
    (local $at i32) (local $end i32) (local $to i32) (local $found i32) (local $left i32)
    (local $separators v128) (local $quotes v128) (local $escapes v128)
    (local $feeds v128) (local $returns v128) (local $text v128)

    (local.set $separators (i8x16.splat (local.get $separator)))
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $escapes (i8x16.splat (local.get $escape)))
    (local.set $feeds (i8x16.splat (i32.const 0x0a)))
    (local.set $returns (i8x16.splat (i32.const 0x0d)))
    (local.set $end (local.get $marks))
    (loop $sixteen
      (local.set $text (v128.load (local.get $at)))
      (local.set $found
        (i8x16.bitmask
          (v128.or
            (v128.or
              (v128.or (i8x16.eq (local.get $text) (local.get $feeds))
                       (i8x16.eq (local.get $text) (local.get $returns)))
              (v128.or (i8x16.eq (local.get $text) (local.get $quotes))
                       (i8x16.eq (local.get $text) (local.get $escapes))))
            (i8x16.eq (local.get $text) (local.get $separators)))))
      (local.set $left (i32.sub (local.get $length) (local.get $at)))
      (if (i32.lt_u (local.get $left) (i32.const 16))
        (then
          (local.set $found
            (i32.and (local.get $found)
              (i32.sub (i32.shl (i32.const 1) (local.get $left)) (i32.const 1))))))

      ;; Four places are written however few there are, so that the branch is seldom guessed wrong.
      (local.set $to (local.get $end))
      (local.set $end
        (i32.add (local.get $end) (i32.shl (i32.popcnt (local.get $found)) (i32.const 2))))
      (loop $four
        (i32.store (local.get $to) (i32.add (local.get $base) (i32.ctz (local.get $found))))
        (local.set $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))
        (i32.store offset=4 (local.get $to) (i32.add (local.get $base) (i32.ctz (local.get $found))))
        (local.set $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))
        (i32.store offset=8 (local.get $to) (i32.add (local.get $base) (i32.ctz (local.get $found))))
        (local.set $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))
        (i32.store offset=12 (local.get $to) (i32.add (local.get $base) (i32.ctz (local.get $found))))
        (local.set $to (i32.add (local.get $to) (i32.const 16)))
        (br_if $four
          (local.tee $found
            (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))))

      (local.set $base (i32.add (local.get $base) (i32.const 16)))
      (br_if $sixteen
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))
    (i32.shr_u (i32.sub (local.get $end) (local.get $marks)) (i32.const 2))))
