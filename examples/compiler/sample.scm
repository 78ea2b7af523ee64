(define sum-of-odd
  (lambda (numbers)
    (let next ((rest numbers) (sum 0))
      (cond ((null? rest) sum)
            ((odd? (car rest)) (next (cdr rest) (+ sum (car rest))))
            (else (next (cdr rest) sum))))))

(let* ((low 1) (high (* low 10)))
  (do ((n low (+ n 1))) ((> n high) 'done)
    (when (odd? n) (display '(when quoted)))))
