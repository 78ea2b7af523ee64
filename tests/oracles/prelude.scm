;; For both oracles: a way to run one call, and plain definitions of the names that neither has.

(define (report thunk)
  (display "=> ")
  (write (call-with-current-continuation
          (lambda (escape) (with-exception-handler (lambda (fault) (escape 'error)) thunk))))
  (newline))

(define (list-transform-positive items test) (filter test items))
(define (list-transform-negative items test) (remove test items))
(define (list-search-positive items test) (find test items))
(define (list-search-negative items test) (find (lambda (x) (not (test x))) items))
(define keep-matching-items list-transform-positive)
(define keep-matching-items! list-transform-positive)
(define delete-matching-items list-transform-negative)
(define delete-matching-items! list-transform-negative)
(define find-matching-item list-search-positive)

;; Any other `ra:` name is compared with the ordinary procedure of that name.
(define (length<=? chain k) (or (= k 0) (and (pair? chain) (length<=? (cdr chain) (- k 1)))))
(define (list-set chain k x) (append (list-head chain k) (cons x (cdr (list-tail chain k)))))
(define (list-ref/update chain k update)
  (values (list-ref chain k) (list-set chain k (update (list-ref chain k)))))
(define (random-access-list->linear-access-list items) (reverse (reverse items)))
(define linear-access-list->random-access-list random-access-list->linear-access-list)
