# Prints an answer of the service in a few lines: a refusal, what an import read, or a job's limits.
# Use it as in: curl ... | jq -rf examples/show.jq
# Export the service's address as api to get a whole link to the report.

def four_digits:
  if . == null then "none"
  elif . == 0 then 0
  else (3 - (fabs | log10 | floor)) as $places
    | if $places > 0 then (. * pow(10; $places) | round) / pow(10; $places) else round end
  end;

def words: if type == "object" or type == "array" then map(words) | join(" ") else tostring end;

def name: [.kind, (del(.kind, .fleet) | to_entries[] | "\(.key) \(.value | words)")] | join(", ");

def limits:
  if .lower != null and .upper != null then "\(.lower | four_digits) to \(.upper | four_digits)"
  elif .lower != null then "at least \(.lower | four_digits)"
  elif .upper != null then "at most \(.upper | four_digits)"
  else "no limits"
  end;

def row:
  "\(.quantity | name): \(.estimate | four_digits) (\(.level * 100 | four_digits)%: \(limits))"
  + if .pValue then ", p-value \(.pValue | four_digits)" else "" end
  + if .simulatedCoverage then ", coverage \(.simulatedCoverage | four_digits)" else "" end;

def warning: "Warning (\(.code)): \(.message)";

if .errors then "Refused: \([.errors[].detail] | join(" "))\n" | halt_error(1)
elif .summary then
  (.summary | "Units failed: \(.failures + .intervals). Units still working: \(.suspensions)."), (.warnings[] | warning)
elif .result then (.result.intervals[]? | row), (.result.warnings[] | warning), "Report: \($ENV.api // "")\(.links.report)"
else "The job's status is \(.status). \(.error.message // "Ask again at \(.links.self)")\n" | halt_error(1)
end
