;; What the programs work on. Each version reads this file.

(source
 (lambda (input-port output-port line-width)
   (let* ((first-token (read-token input-port))
          (token-count (count-tokens input-port first-token))
          (indent-level (initial-indent line-width)))
     (when (positive-count token-count)
       (let ((current-line (make-line line-width indent-level))
             (pending-items (collect-items input-port token-count)))
         (for-each-item
          (lambda (next-item item-index)
            (let* ((item-width (measure-item next-item indent-level))
                   (remaining (subtract line-width item-width)))
              (unless (fits-within remaining current-line)
                (flush-line current-line output-port)
                (indent-line current-line indent-level))
              (when (comment-item next-item)
                (emit-text output-port (quote semicolon) item-index))
              (append-item current-line next-item item-width)))
          pending-items)
         (flush-line current-line output-port))))))

(lemmas
 (plus ((plus (zero) y) y)
       ((plus (successor x) y) (successor (plus x y))))
 (times ((times (zero) y) (zero))
        ((times (successor x) y) (plus y (times x y))))
 (concatenate ((concatenate (empty) y) y)
              ((concatenate (prepend x y) z) (prepend x (concatenate y z))))
 (reversed ((reversed (empty)) (empty))
           ((reversed (prepend x y)) (concatenate (reversed y) (prepend x (empty)))))
 (countdown ((countdown (zero)) (empty))
            ((countdown (successor x)) (prepend x (countdown x)))))

(term
 (reversed (countdown (times (successor (successor (successor (zero))))
                             (successor (successor (successor (successor (zero)))))))))
