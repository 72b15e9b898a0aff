;; Keeps the rows whose key has its bit set, as key-bitmap.ts does in twice the time.
;; `npm run wasm` compiles this into select-members-code.ts.
;;
;; The 32-bit keys start at address 0. Every row is stored at $kept, and only one that passes moves
;; the end on, so there is no branch to guess. Both functions give the count of the rows kept.
(module
  (import "host" "memory" (memory 1))

  ;; Tests the rows from 0 up to $count, two at a time. It may store one more than there are.
  (func (export "ofAll")
    (param $count i32) (param $kept i32)
    (param $bits i32) (param $byteMask i32) (param $minimum i32) (param $range i32)
    (result i32)
    (local $row i32) (local $end i32) (local $a i32) (local $b i32)

    (local.set $end (local.get $kept))
    (loop $pair
      (local.set $a
        (i32.sub (i32.load (i32.shl (local.get $row) (i32.const 2))) (local.get $minimum)))
      (local.set $b
        (i32.sub (i32.load offset=4 (i32.shl (local.get $row) (i32.const 2))) (local.get $minimum)))
      (local.set $a
        (i32.and
          (i32.le_u (local.get $a) (local.get $range))
          (i32.shr_u
            (i32.load (i32.add (local.get $bits)
              (i32.and (i32.shr_u (local.get $a) (i32.const 3)) (local.get $byteMask))))
            (local.get $a))))
      (local.set $b
        (i32.and
          (i32.le_u (local.get $b) (local.get $range))
          (i32.shr_u
            (i32.load (i32.add (local.get $bits)
              (i32.and (i32.shr_u (local.get $b) (i32.const 3)) (local.get $byteMask))))
            (local.get $b))))
      (i32.store (local.get $end) (local.get $row))
      (local.set $end (i32.add (local.get $end) (i32.shl (local.get $a) (i32.const 2))))
      (i32.store (local.get $end) (i32.add (local.get $row) (i32.const 1)))
      (local.set $end (i32.add (local.get $end) (i32.shl (local.get $b) (i32.const 2))))
      (br_if $pair
        (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 2))) (local.get $count))))

    ;; After an odd count, the last $b was of no row.
    (i32.sub
      (i32.shr_u (i32.sub (local.get $end) (local.get $kept)) (i32.const 2))
      (i32.and (local.get $b) (local.get $count))))

  ;; Tests the $count rows that are listed at $kept, and overwrites the list. There is at least one.
  (func (export "ofSome")
    (param $count i32) (param $kept i32)
    (param $bits i32) (param $byteMask i32) (param $minimum i32) (param $range i32)
    (result i32)
    (local $next i32) (local $last i32) (local $end i32) (local $row i32) (local $offset i32)

    (local.set $next (local.tee $end (local.get $kept)))
    (local.set $last (i32.add (local.get $kept) (i32.shl (local.get $count) (i32.const 2))))
    (loop $one
      (local.set $row (i32.load (local.get $next)))
      (local.set $offset
        (i32.sub (i32.load (i32.shl (local.get $row) (i32.const 2))) (local.get $minimum)))
      (i32.store (local.get $end) (local.get $row))
      (local.set $end
        (i32.add (local.get $end)
          (i32.shl
            (i32.and
              (i32.le_u (local.get $offset) (local.get $range))
              (i32.shr_u
                (i32.load (i32.add (local.get $bits)
                  (i32.and (i32.shr_u (local.get $offset) (i32.const 3)) (local.get $byteMask))))
                (local.get $offset)))
            (i32.const 2))))
      (br_if $one
        (i32.lt_u (local.tee $next (i32.add (local.get $next) (i32.const 4))) (local.get $last))))
    (i32.shr_u (i32.sub (local.get $end) (local.get $kept)) (i32.const 2))))
