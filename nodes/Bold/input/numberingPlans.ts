export interface NumberingPlan {
	/** What follows the calling code, for mobile and fixed lines. */
	numbers: RegExp;
	/** Dialled before a number inside the country, and left out from abroad. */
	trunk: string;
	/** Whether people there ordinarily write a number without the trunk prefix. */
	trunkOptional: boolean;
	/**
	 * The prefixes that people there dial in place of +. Empty where 00 is followed by a carrier's
	 * code.
	 */
	exits: string[];
	/** Bare digits that are as likely to be another number that lost its leading 0 or +. */
	unsureWhenBare?: RegExp;
}

function plan(numbers: RegExp, trunk: string, rest: Partial<NumberingPlan> = {}): NumberingPlan {
	return {
		numbers: new RegExp(`^(?:${numbers.source})$`),
		trunk,
		trunkOptional: trunk === '',
		exits: ['00'],
		...rest,
	};
}

/** By calling code. A number of any other country is accepted in its + form only. */
export const NUMBERING_PLANS: Partial<Record<string, NumberingPlan>> = {
	1: plan(/[2-9]\d{9}/, '1', { trunkOptional: true, exits: ['011', '00'] }), // North America
	7: plan(/[3479]\d{9}|8[1-7]\d{8}/, '8', { exits: ['810', '00'] }), // Russia, Kazakhstan
	20: plan(/[1-9]\d{7,9}/, '0'), // Egypt
	27: plan(/[1-8]\d{8}|8[1-4]\d{3,6}/, '0'), // South Africa
	30: plan(/[2-9]\d{9}/, ''), // Greece
	31: plan(/[1-9]\d{8}/, '0'), // Netherlands
	32: plan(/4\d{8}|[1-9]\d{7}/, '0'), // Belgium
	33: plan(/[1-9]\d{8}/, '0'), // France
	34: plan(/[5-9]\d{8}/, ''), // Spain
	36: plan(/[1-9]\d{7}|[2357]\d{8}/, '06'), // Hungary
	39: plan(/0[1-9]\d{4,9}|3\d{8,9}|43\d{8}/, '', { unsureWhenBare: /^(3|43)\d{8}$/ }), // Italy
	40: plan(/[2-9]\d{8}/, '0'), // Romania
	41: plan(/[2-9]\d{8}/, '0'), // Switzerland
	43: plan(/[1-9]\d{5,11}/, '0'), // Austria
	44: plan(/[1-9]\d{9}|1\d{8}/, '0'), // United Kingdom
	45: plan(/[2-9]\d{7}/, ''), // Denmark
	46: plan(/7\d{8}|[1-689]\d{6,8}/, '0'), // Sweden
	47: plan(/[2-9]\d{7}/, ''), // Norway
	48: plan(/[1-9]\d{8}/, '', { unsureWhenBare: /^48\d{7}$/ }), // Poland
	49: plan(/1[5-7]\d{8,9}|[2-9]\d{5,10}/, '0'), // Germany
	52: plan(/[2-9]\d{9}/, ''), // Mexico
	54: plan(/9?(?:11|[23]\d)\d{8}/, '0', { trunkOptional: true }), // Argentina
	55: plan(/[1-9]{2}9?\d{8}/, '0', { trunkOptional: true, exits: [] }), // Brazil
	60: plan(/[1-9]\d{7,9}/, '0'), // Malaysia
	61: plan(/[2-578]\d{8}/, '0', { exits: ['0011', '00'] }), // Australia
	62: plan(/[2-9]\d{7,11}/, '0', { exits: [] }), // Indonesia
	63: plan(/[2-9]\d{7,9}/, '0'), // Philippines
	64: plan(/2\d{7,9}|[3-9]\d{7}/, '0'), // New Zealand
	65: plan(/[3689]\d{7}/, '', { exits: [] }), // Singapore
	66: plan(/[2-9]\d{7,8}/, '0', { exits: [] }), // Thailand
	81: plan(/[1-9]\d{8,9}/, '0', { exits: ['010', '00'] }), // Japan
	82: plan(/[1-7]\d{7,9}/, '0', { exits: [] }), // South Korea
	86: plan(/[1-9]\d{9,10}/, '0', { trunkOptional: true, unsureWhenBare: /^86\d{8,9}$/ }), // China
	90: plan(/[2-58]\d{9}/, '0'), // Türkiye
	91: plan(/[1-9]\d{9}/, '0', { trunkOptional: true }), // India
	212: plan(/[5-8]\d{8}/, '0'), // Morocco
	225: plan(/[02]\d{9}/, ''), // Côte d'Ivoire
	351: plan(/[2-9]\d{8}/, ''), // Portugal
	352: plan(/6\d{8}|[2-9]\d{5,7}/, ''), // Luxembourg
	353: plan(/8\d{8}|[1-79]\d{6,8}/, '0'), // Ireland
	354: plan(/[4-8]\d{6}/, ''), // Iceland
	356: plan(/[2-9]\d{7}/, ''), // Malta
	357: plan(/[2-9]\d{7}/, ''), // Cyprus
	358: plan(/[1-9]\d{5,9}/, '0'), // Finland
	359: plan(/[2-9]\d{6,8}/, '0'), // Bulgaria
	370: plan(/[3-9]\d{7}/, '0'), // Lithuania
	371: plan(/[26]\d{7}/, ''), // Latvia
	372: plan(/[3-8]\d{6,7}/, ''), // Estonia
	380: plan(/[3-9]\d{8}/, '0'), // Ukraine
	385: plan(/[1-9]\d{7,8}/, '0'), // Croatia
	386: plan(/[1-8]\d{7}/, '0'), // Slovenia
	420: plan(/[2-9]\d{8}/, ''), // Czechia
	421: plan(/[2-9]\d{8}/, '0'), // Slovakia
	852: plan(/[2-9]\d{7}/, '', { exits: [] }), // Hong Kong
	971: plan(/5\d{8}|[2-9]\d{7}/, '0'), // United Arab Emirates
	972: plan(/[57]\d{8}|[2-489]\d{7}/, '0'), // Israel
};

/**
 * Other spellings of the same number, still common in address books and chat apps. Bold would take
 * each for another person.
 */
const RESPELLINGS: Partial<Record<string, [RegExp, string]>> = {
	// Mexico dropped the 1 of mobiles, and its prefixes at home, in 2019.
	52: [/^(?:1|01|04[45])(?=\d{10}$)/, ''],
	// At home an Argentine mobile has 15 after its area code, and from abroad 9 before it.
	54: [/^9?(?=\d{12}$)(11|[23]\d\d\d??)15/, '9$1'],
	// Brazil's mobiles got a ninth digit. Those with a 7 can still have eight.
	55: [/(?<=^\d\d)(?=[689]\d{7}$)/, '9'],
	// Benin put 01 before every number.
	229: [/^(?=\d{8}$)/, '01'],
};

export function respelled(code: string, number: string): string {
	const respelling = RESPELLINGS[code];
	return respelling ? number.replace(...respelling) : number;
}

/** Countries without a plan above in which a leading zero is part of the number. */
export const KEEPS_ZERO = ['229', '241', '242', '378', '379'];

/** No calling code is the start of another, so the first digits tell its length. */
export const CALLING_CODE =
	/^(?:[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|[2-9]\d\d)/;
