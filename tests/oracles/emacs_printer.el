;; Prints, with `prin1', data that it builds from the numbers in a file.

(defun built (recipe)
  (pcase recipe
    (`(string . ,codes) (apply #'string codes))
    (`(bold . ,codes) (propertize (apply #'string codes) 'face 'bold))
    (`(symbol . ,codes) (intern (apply #'string ?s codes)))
    (`(ratio ,a ,b) (/ (float a) b))
    (`(list . ,parts) (mapcar #'built parts))
    (`(vector . ,parts) (vconcat (mapcar #'built parts)))))

(let ((recipes (with-temp-buffer
                 (insert-file-contents (pop command-line-args-left))
                 (read (current-buffer))))
      (coding-system-for-write 'utf-8-unix))
  (with-temp-file (pop command-line-args-left)
    (dolist (recipe recipes)
      (prin1 (built recipe) (current-buffer))
      (insert "\n"))))
