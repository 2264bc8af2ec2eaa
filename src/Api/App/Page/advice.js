// The service's messages advise a caller of the API. This module says the same in the words of the page's controls.
import { labelOf } from "./roles.js";

// A user's text stands in double quotes, and is left alone.
const quotedOrOptions = /"[^"]*"|\b((?:[Gg]ive|with|as in) )?((?:&?\b[a-zA-Z]+=(?:[\w-]+(?:,[\w-]+)*)?)+)/g;
const sentences = /(?:"[^"]*"|.)+?(?:\.(?= (?:[A-Z]|skip=))|$)/gs;
const leads = { "give ": "choose ", "Give ": "Choose ", "with ": "with the role ", "as in ": "such as " };

function optionInWords(option) {
  const [name, value] = option.split("=");
  const label = labelOf(name);
  if (value.includes("YYYY")) {
    return "in the field for it";
  }
  if (!label || value === "all") {
    return null;
  }
  return value === "none" ? `“Not used” in place of “${label}”` : `“${label}”${value && ` for column ${value}`}`;
}

/** A sentence whose advice the page has no control for is left out, unless it is the first, which gives the cause. */
export function inPageWords(message) {
  return (message.match(sentences) ?? []).map((sentence, index) => {
    let canBeFollowed = true;
    const reworded = sentence.replace(quotedOrOptions, (whole, verb = "", options) => {
      if (!options) {
        return whole;
      }
      const words = options.split("&").map(optionInWords);
      canBeFollowed &&= !words.includes(null);
      const lead = leads[verb] ?? verb;
      return words.includes(null) ? verb + options.replace(/=$/, "") : lead + words.join(" and ");
    });
    return canBeFollowed || index === 0 ? reworded : "";
  }).join("")
    .replace(" as in the field", " in the field")
    .replace(/ \([a-z]+=[a-z]*\)| Give one of these options\./g, "")
    .replace(/under (its )?'fixed'/g, "as a known value in step 2");
}
