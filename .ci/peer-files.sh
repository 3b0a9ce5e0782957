# Sourced by .ci/run after packaging.sh: reads other tools' own files, where a folder of them lies beside the checkout.
peers=$root/../shared/peer-files

# says PATTERN FILE OPTION...: the tool's answer, or its complaint, matches.
says() {
  local answer
  answer=$("$tool" error "$peers/$2" "${@:3}" --json 2>&1) || true
  grep -E "$1" <<<"$answer"
}

# d weights whose squares are 0.1
tenths() { printf '0.31622776601683794\n%.0s' $(seq "$1") >"$work/weights$1"; echo "$work/weights$1"; }

if [ -d "$peers" ]; then
  check "LDData lattice" says '"n":1048576,"d":10,' mps.exew_base2_m20_a3_HKKN.txt
  check "LDData lattice after a blank line" says '"n":1048576,"d":3600,' kuo.39101.leading-blank-line.txt
  check "a wrong dimension count" says 'line 5: the header says 8 dimensions, but 250 values follow' mps.CKN.wrong-dimension-count.txt
  check "a plain list without N" says 'not the number of points.*--n' CKN_250_20.txt
  check "a plain list with N" says '"n":1048576,"d":250,' CKN_250_20.txt --n 2^20
  check "LatNet Builder lattice" says '"n":65536,"d":100,.*"squaredError":34323158\.3242' lnb.test_lat.output.txt --weights "$(tenths 100)"
  check "LatNet Builder polynomial lattice" says '"d":10,"modulus":1033,.*"squaredError":0\.000818147739892' lnb.test_l_polynomial_lat.output.txt --weights "$(tenths 10)"
fi
