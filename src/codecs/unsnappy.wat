;; Decodes Snappy's elements. `npm run wasm` compiles this into unsnappy-code.ts.
;;
;; Most elements are a few bytes long, so each is copied in whole words with no regard for its end.
;; The caller leaves 128 spare bytes after the input and after the output for that.
(module
  (import "host" "memory" (memory 1))

  ;; Gives 1 if the input filled the output exactly, and 0 if it is damaged.
  (func (export "decode")
    (param $from i32) (param $inputEnd i32) (param $outputStart i32) (param $outputEnd i32)
    (result i32)
    (local $to i32) (local $end i32) (local $tag i32) (local $next i32)
    (local $length i32) (local $distance i32) (local $extra i32)

    (local.set $to (local.get $outputStart))
    (loop $element
      (if (i32.or (i32.ge_u (local.get $from) (local.get $inputEnd))
                  (i32.ge_u (local.get $to) (local.get $outputEnd)))
        (then (return (i32.and (i32.eq (local.get $from) (local.get $inputEnd))
                               (i32.eq (local.get $to) (local.get $outputEnd))))))
      (local.set $tag (i32.load8_u (local.get $from)))
      (local.set $next (i32.load offset=1 (local.get $from)))
      (local.set $length (i32.add (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 1)))

      ;; Kind 0 is a literal.
      (if (i32.eqz (i32.and (local.get $tag) (i32.const 3)))
        (then
          (local.set $from (i32.add (local.get $from) (i32.const 1)))
          (if (i32.le_u (local.get $length) (i32.const 16))
            (then (v128.store (local.get $to) (v128.load (local.get $from))))
            (else
              ;; Lengths of 61 to 64 say that the length, less one, is in the next 1 to 4 bytes.
              (if (i32.gt_u (local.get $length) (i32.const 60))
                (then
                  (local.set $extra (i32.sub (local.get $length) (i32.const 60)))
                  (local.set $from (i32.add (local.get $from) (local.get $extra)))
                  (local.set $length (i32.add (i32.const 1)
                    (i32.and (local.get $next)
                      (i32.shr_u (i32.const -1) (i32.mul (local.get $extra) (i32.const -8))))))))
              (if (i32.or
                    (i32.gt_u (local.get $length) (i32.sub (local.get $outputEnd) (local.get $to)))
                    (i32.gt_u (i32.add (local.get $from) (local.get $length)) (local.get $inputEnd)))
                (then (return (i32.const 0))))
              (memory.copy (local.get $to) (local.get $from) (local.get $length))))
          (local.set $from (i32.add (local.get $from) (local.get $length)))
          (local.set $to (i32.add (local.get $to) (local.get $length)))
          (br $element)))

      ;; The others copy earlier output, from a distance that takes 1, 2 or 4 bytes. Kind 1 keeps
      ;; three more bits of it in the tag. Selects stand for branches that would be mispredicted.
      (local.set $extra (i32.shl (i32.const 1) (i32.sub (i32.and (local.get $tag) (i32.const 3)) (i32.const 1))))
      (local.set $from (i32.add (i32.add (local.get $from) (i32.const 1)) (local.get $extra)))
      (local.set $distance
        (i32.or
          (i32.and (local.get $next) (i32.shr_u (i32.const -1) (i32.mul (local.get $extra) (i32.const -8))))
          (select
            (i32.const 0)
            (i32.shl (i32.shr_u (local.get $tag) (i32.const 5)) (i32.const 8))
            (i32.and (local.get $tag) (i32.const 2)))))
      (local.set $end
        (i32.add (local.get $to)
          (select
            (local.get $length)
            (i32.add (i32.and (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 7)) (i32.const 4))
            (i32.and (local.get $tag) (i32.const 2)))))
      (if (i32.ge_u (i32.sub (local.get $distance) (i32.const 1))
                    (i32.sub (local.get $to) (local.get $outputStart)))
        (then (return (i32.const 0))))

      ;; A word may be copied at once only if none of it is still to be written.
      (if (i32.ge_u (local.get $distance) (i32.const 16))
        (then
          (loop $sixteen
            (v128.store (local.get $to) (v128.load (i32.sub (local.get $to) (local.get $distance))))
            (br_if $sixteen (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $end)))))
        (else
          (if (i32.ge_u (local.get $distance) (i32.const 8))
            (then
              (loop $eight
                (i64.store (local.get $to) (i64.load (i32.sub (local.get $to) (local.get $distance))))
                (br_if $eight (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 8))) (local.get $end)))))
            (else
              (loop $one
                (i32.store8 (local.get $to) (i32.load8_u (i32.sub (local.get $to) (local.get $distance))))
                (br_if $one (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 1))) (local.get $end))))))))
      (local.set $to (local.get $end))
      (br $element))
    (unreachable)))
