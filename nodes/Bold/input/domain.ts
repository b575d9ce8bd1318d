/**
 * Gives a domain in the one spelling that all its spellings share, by the rules for a URL's host.
 * That spelling is Unicode, as people write it. Undefined means that it is no domain.
 */
export function canonicalDomain(domain: string): string | undefined {
	if (/^[a-z0-9.-]*$/i.test(domain) && !/xn--/i.test(domain)) return domain.toLowerCase();
	if (/[\s/\\?#:%]/.test(domain) || !URL.canParse(`http://${domain}`)) return undefined;
	return new URL(`http://${domain}`).hostname
		.split('.')
		.map((label) => (label.startsWith('xn--') ? fromPunycode(label.slice(4)) : label))
		.join('.');
}

/** The constants of Punycode, from RFC 3492. */
const [BASE, LEAST, MOST, SKEW, DAMP] = [36, 1, 26, 38, 700];
const DIGITS = 'abcdefghijklmnopqrstuvwxyz0123456789';

/** A community node may not import `node:url`, which has this. `URL` has already checked the label. */
function fromPunycode(label: string): string {
	const dash = label.lastIndexOf('-');
	const letters = [...label.slice(0, Math.max(dash, 0))];
	const digits = [...label.slice(dash + 1)].map((digit) => DIGITS.indexOf(digit));
	for (let [code, place, bias] = [128, 0, 72]; digits.length > 0; place++) {
		const distance = takeNumber(digits, bias);
		const slots = letters.length + 1;
		bias = nextBias(Math.floor(distance / (place === 0 ? DAMP : 2)), slots);
		code += Math.floor((place + distance) / slots);
		place = (place + distance) % slots;
		letters.splice(place, 0, String.fromCodePoint(code));
	}
	return letters.join('');
}

/** Takes one number off the digits. It ends with the first digit that is below its threshold. */
function takeNumber(digits: number[], bias: number): number {
	for (let [sum, weight, level] = [0, 1, BASE]; ; level += BASE) {
		const digit = digits.shift() ?? 0;
		const threshold = Math.min(Math.max(level - bias, LEAST), MOST);
		sum += digit * weight;
		if (digit < threshold) return sum;
		weight *= BASE - threshold;
	}
}

function nextBias(damped: number, slots: number): number {
	let [rest, bias] = [damped + Math.floor(damped / slots), 0];
	for (; rest > ((BASE - LEAST) * MOST) / 2; bias += BASE) rest = Math.floor(rest / (BASE - LEAST));
	return bias + Math.floor((BASE * rest) / (rest + SKEW));
}
