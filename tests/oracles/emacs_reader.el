;; Reads each file that is named, then this library's rewriting of it, and prints those that differ.

(defun read-all (path coding)
  (with-temp-buffer
    (let ((coding-system-for-read coding) (forms nil))
      (insert-file-contents path)
      (condition-case nil
          (while t (push (read (current-buffer)) forms))
        (end-of-file (nreverse forms))))))

;; `equal' tells hash tables apart and overlooks text properties. Their printed text does neither.
(defun printed (forms)
  (let ((print-circle nil) (print-escape-nonascii t) (print-escape-multibyte t))
    (prin1-to-string forms)))

(while command-line-args-left
  (let* ((path (pop command-line-args-left))
         (original (read-all path nil))
         (copy (read-all (pop command-line-args-left) 'utf-8-unix)))
    (princ (if (and (string= (printed original) (printed copy))
                    (or (equal original copy) (string-search "#s(hash-table" (printed copy))))
               "same"
             path))
    (terpri)))
