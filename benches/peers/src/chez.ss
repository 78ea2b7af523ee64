;; Reads requests `work size runs`, and answers each with the nanoseconds taken and a digest.

(optimize-level 2)

(define (digest x)
  (cond ((list? x) (fold-left (lambda (sum item) (mod (+ (* sum 31) (digest item)) 1000003)) 0 x))
        ((pair? x) (cdr x))
        ((symbol? x) (string-length (symbol->string x)))
        ((boolean? x) (if x 1 0))
        (else x)))

(define (scrambled size)
  (let loop ((left size) (n 48271) (numbers '()))
    (if (= left 0) (reverse numbers) (loop (- left 1) (mod (* n 48271) 2147483647) (cons n numbers)))))

(define (lookup prefix size)
  (let* ((key (lambda (n) (string->symbol (format "~a~a" prefix n))))
         (table (map (lambda (n) (cons (key n) n)) (iota size)))
         (wanted (key (- size 1))))
    (lambda () (assq wanted table))))

;; In a module, the procedures call each other directly, as they would in a library.
(module (prepare-program)
  (define-syntax include-beside
    (lambda (form)
      (syntax-case form ()
        ((keyword path)
         (datum->syntax #'keyword `(include ,(format "~a/~a" (path-parent (car (command-line))) (datum path))))))))
  (include-beside "programs/programs.ss"))

(define (prepare work size)
  (let ((numbers (case work ((sort) (scrambled size)) ((assq assq-long cons) '()) (else (iota size)))))
    (case work
      ((cons) (lambda () (let loop ((n (- size 1)) (rest '())) (if (< n 0) rest (loop (- n 1) (cons n rest))))))
      ((length) (lambda () (length numbers)))
      ((fold) (lambda () (fold-left (lambda (sum n) (+ sum n)) 0 numbers)))
      ((map) (lambda () (map (lambda (n) (+ n 1)) numbers)))
      ((filter) (lambda () (filter (lambda (n) (even? n)) numbers)))
      ((reverse) (lambda () (reverse numbers)))
      ((append) (lambda () (append numbers numbers)))
      ((sort) (lambda () (sort (lambda (a b) (< a b)) numbers)))
      ((assq) (lookup "k" size))
      ((assq-long) (lookup "a-long-key-" size))
      ((equal?) (let ((copy (iota size))) (lambda () (equal? numbers copy))))
      (else (prepare-program work size)))))

(define (nanoseconds)
  (let ((now (current-time 'time-monotonic)))
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

(let serve ((prepared #f) (run #f) (answer #f))
  (let* ((work (read)) (size (read)) (runs (read)))
    (unless (eof-object? runs)
      (let* ((is-new (not (equal? prepared (cons work size))))
             (run (if is-new (prepare work size) run))
             (answer (if is-new (digest (run)) answer)))
        (when is-new (collect (collect-maximum-generation)))
        (let ((start (nanoseconds)))
          (do ((left runs (fx- left 1))) ((fx= left 0)) (run))
          (printf "~a ~a~%" (- (nanoseconds) start) answer)
          (flush-output-port)
          (serve (cons work size) run answer))))))
