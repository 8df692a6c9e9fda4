export const HELP = `Usage: basefeed [OPTIONS] [FILE]
Encode or decode FILE, or standard input if FILE is missing or is -.

Formats
      --base64            RFC 4648 Base64 (the default)
      --base64url         the same with - and _
      --base58            Bitcoin's Base58, for up to 16 MiB
      --base32            RFC 4648 Base32
      --base32hex         the same with the alphabet 0-9A-V
      --base16            hexadecimal
      --base2msbf         binary, most significant bit first
      --base2lsbf         binary, least significant bit first
      --z85               ZeroMQ's Z85; the data must be a multiple of 4 bytes
  -f, --format NAME       any named codec, such as Base85.Ascii85
      --list              list the names

Options
  -d, -D, --decode        decode
  -w, --wrap COLS         wrap lines at COLS (76 by default); 0 for one line
  -b, --break COLS        the same, as on macOS
  -i, --ignore-garbage    when decoding, skip what is not in the alphabet
      --strict            when decoding, accept only what these options write
      --no-pad            write no padding
      --lowercase         write lower case
      --alphabet CHARS    use these digits
      --prefix TEXT       in Base16, write and read a prefix such as 0x
  -o, --output FILE       write to FILE, which is replaced only on success
      --threads N         with FILE and -o, split the work over up to N threads
  -h, --help              show this help
      --version           show the version

Decoding reads CRLF, UTF-8 or UTF-16 with a byte order mark, PEM, OpenPGP armor,
SSH2 keys, the Base64 of uuencode, and data: URLs.
Exit status: 0 on success, 1 for bad input or a failed read or write, 2 for bad usage.

Examples
  basefeed photo.jpg -o photo.b64
  basefeed -d certificate.pem -o certificate.der
  head -c 20 /dev/urandom | basefeed --base32 --no-pad -w 0
  basefeed -d -f Base85.Adobe stream.txt
`
