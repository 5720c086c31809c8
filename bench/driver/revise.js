// Changes five fields of every line in a reply. No rule of the server does that in one write.

const NUMBERS = /("(?:Quantity|QuantityBase|UnitPrice|LineAmount)":"?)(\d+)/g;
const YEARS = /("RequiredDeliveryDate":")(\d+)/g;
const LINE_ETAGS = /("@odata\.etag":"W\/\\")(?=[^{}]*"LineNo")/g;

/**
 * Works on the text, so that the rest of the reply stays as the server wrote it.
 * @param {string} json A reply of the plain service.
 * @param {number} revision What to add to each number and year. 0 changes nothing.
 * @returns {string} The reply after that revision.
 */
export function revise(json, revision) {
  if (revision === 0) return json;
  const add = (_, name, digits) => name + (Number(digits) + revision);
  return json
    .replace(NUMBERS, add)
    .replace(YEARS, add)
    .replace(LINE_ETAGS, (start) => `${start}${revision}-`);
}
