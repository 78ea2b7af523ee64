;; An entry is a key and its values. It may be a bare flag, and is repeated for a list of structs.
(server
  (name "gateway")
  (log-level warning)
  (listener (port 80) (private))
  (listener (port 443)
            (tls (certificate "gateway.pem")
                 (protocols "h2" "http/1.1")))
  (storage (disk (path "cache") (megabytes 512))))
