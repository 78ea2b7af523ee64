;; Reads each file that is named, then this library's rewriting of it, and prints those that differ.

;; Guile needs telling to follow R7RS in strings and symbols.
(for-each read-enable '(r6rs-hex-escapes hungry-eol-escapes r7rs-symbols))

(define (read-all path)
  (call-with-input-file path
    (lambda (port)
      (let loop ((data '()))
        (let ((datum (read port)))
          (if (eof-object? datum) (reverse data) (loop (cons datum data))))))
    #:encoding "UTF-8"))

(let loop ((paths (cdr (command-line))))
  (unless (null? paths)
    (display (if (equal? (read-all (car paths)) (read-all (cadr paths))) "same" (car paths)))
    (newline)
    (loop (cddr paths))))
