;; A struct is an association list, a sequence is a list, and an enum is a symbol or a tagged list.
((name . "gateway")
 (log-level . warning)
 (listeners
  ((port . 80))
  ((port . 443)
   (tls (certificate . "gateway.pem")
        (protocols "h2" "http/1.1"))))
 (storage disk (path . "cache") (megabytes . 512)))
