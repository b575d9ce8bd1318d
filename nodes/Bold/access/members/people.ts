import { given } from '../../api/merge';
import { indexBy, someOf } from '../../input/lists';
import { IDENTIFIERS } from '../../input/table/columnNames';
import { badInput, Failure } from '../../transport/failure';
import type { Contact } from '../lookups/contacts';
import {
	contradiction,
	differenceOf,
	differIn,
	mismatchFailure,
	mismatchOf,
	sharedIdentifier,
	type Policy,
} from './identity';
import { namesAgree, namesDiffer } from './names';
import { inListOrder, type Details, type PersonRow } from './rows';

/** One member that the list asks for, or one that it says is out, and what is to become of them. */
export type ListedPerson = Readonly<{
	/** More than one for a family with one email, or someone who is listed twice. */
	rows: PersonRow[];
	details: Details;
	/** `added` is for someone who is in none of the groups yet. */
	outcome: 'added' | 'unchanged' | 'updated' | 'inactive' | 'skipped';
	userId?: number;
	/** The details that Bold has for this person. */
	user?: Details;
	created?: boolean;
	/** Whether this run has sent their details to Bold. */
	hasSentDetails?: boolean;
	/** The external ID that Bold had for their user, if this run replaces it. */
	replacedId?: string;
	/** For each contact that was left out, the reason. */
	leftOut?: Partial<Record<Contact, string>>;
	/** A row with only a phone that was counted as theirs, and could also be a housemate's. */
	doubtfulRow?: PersonRow;
	failure?: Failure;
}>;

/** A person whom one function is still putting together, and whom no other has seen yet. */
export type Draft = { -readonly [Name in keyof ListedPerson]: ListedPerson[Name] };

/** What one step has found out about some of the people. */
export type Findings = Map<ListedPerson, Partial<ListedPerson>>;

export function withFindings(people: readonly ListedPerson[], findings: Findings): ListedPerson[] {
	return people.map((one) => (findings.has(one) ? { ...one, ...findings.get(one) } : one));
}

/** A number that more people share than this is a switchboard, and identifies nobody. */
const MOST_ON_ONE_PHONE = 20;

export function belongsInGroup({ outcome, failure }: ListedPerson): boolean {
	return !failure && outcome !== 'inactive' && outcome !== 'skipped';
}

/**
 * Joins the rows that are one member. Two rows with different emails are never joined by their
 * phone.
 */
export function groupIntoPeople(rows: PersonRow[], policy: Policy): ListedPerson[] {
	const refusals = refusalsFor(rows);
	const people: Draft[] = [];
	const [byEmail, byId] = [new Map<unknown, Draft>(), new Map<unknown, Draft>()];
	const byPhone = new Map<unknown, Draft[]>();
	const begin = (failure?: Failure): Draft =>
		people[people.push({ rows: [], details: {}, outcome: 'added', failure }) - 1];

	const withEmailFirst = [true, false].flatMap((has) =>
		rows.filter(({ details }) => Boolean(details.email) === has),
	);
	for (const row of withEmailFirst) {
		const { email, externalId, phone } = row.details;
		const failure = row.refusal ?? refusals.get(row);
		if (failure) {
			begin(failure).rows.push(row);
			continue;
		}
		const sharers = byPhone.get(phone) ?? [];
		const person =
			(email ? byEmail.get(email) : (byId.get(externalId) ?? sameByPhone(row, sharers))) ?? begin();
		person.rows.push(row);
		if (email) byEmail.set(email, person);
		if (externalId && (row.isActive || !byId.has(externalId))) byId.set(externalId, person);
		if (phone && sharers.length <= MOST_ON_ONE_PHONE && !sharers.includes(person))
			byPhone.set(phone, [...sharers, person]);
	}

	for (const person of people) {
		person.details = detailsFrom(
			person,
			person.rows.sort(inListOrder).find(({ isActive }) => isActive),
		);
		if (!person.rows.some(({ isActive }) => isActive)) person.outcome = 'inactive';
		else if (!person.failure && !IDENTIFIERS.some((kind) => person.details[kind]))
			Object.assign(person, withoutContact(policy));
	}
	return people.sort((a, b) => inListOrder(a.rows[0], b.rows[0]));
}

/** Skips or refuses a person who is no member yet, and has no email or phone to create a user with. */
export function withoutContact({
	skipRowsWithoutContact,
	isOnePerson,
}: Policy): Partial<ListedPerson> {
	if (skipRowsWithoutContact) return { outcome: 'skipped' };
	if (isOnePerson) {
		const message =
			"'Email' and 'Phone' are both empty, and no member of the listed groups has this external ID";
		return { failure: badInput(message, 'Give one or both, so that a user can be found or made.') };
	}
	const advice =
		"Fill one in, or remove the row. If such rows belong in the list, switch on the option 'Skip Rows Without Contact'.";
	return { failure: badInput('The row has no email or phone', advice) };
}

/** Picks the row of a family that best fits a user. `mismatch` says why that user is someone else, if so. */
export function compareWith(
	person: ListedPerson,
	{ id, details: user }: { id: number; details: Details },
	policy: Policy,
): { details: Details; mismatch?: Failure } {
	const { rows } = person;
	const withTheId = rows.filter(({ details }) => sharedIdentifier(details, user) === 'externalId');
	const active = rows.length > 1 ? rows.filter(({ isActive }) => isActive) : [];
	const own =
		active.find((row) => withTheId.includes(row)) ??
		active.find(({ details }) => namesAgree(details, user));
	// A relative whose row keeps the user in does not become that user, whose app may be signed in.
	const { externalId, firstName, lastName } = user;
	const isRelative = !own && active.length > 0 && withTheId.length > 0;
	const details = own
		? detailsFrom(person, own)
		: isRelative
			? { ...person.details, externalId, firstName, lastName }
			: person.details;
	const compared =
		rows.length > 1 && withTheId.length > 0 ? detailsFrom(person, own ?? withTheId[0]) : details;
	const difference = mismatchOf(
		withTheId.length > 0 ? { ...compared, externalId } : compared,
		user,
		policy,
	);
	return {
		details,
		mismatch: difference
			? mismatchFailure(id, difference, sharedIdentifier(compared, user))
			: undefined,
	};
}

export function withoutContactOf(
	person: ListedPerson,
	kind: Contact,
	holder: string,
): ListedPerson {
	const note = `The ${kind} was left out: Bold allows one user for ${kind === 'phone' ? 'a number' : 'an address'}, and this one is for ${holder}.`;
	return {
		...person,
		details: { ...person.details, [kind]: undefined },
		leftOut: { ...person.leftOut, [kind]: note },
	};
}

/** When different people match one user, the best match wins: external ID, then email, then phone. */
export function secondRowsForUsers(people: readonly ListedPerson[]): Findings {
	const findings: Findings = new Map();
	const strength = ({ details, user = {} }: ListedPerson): number =>
		IDENTIFIERS.indexOf(sharedIdentifier(details, user) ?? 'phone');
	const byUser = indexBy(people, (person) => [belongsInGroup(person) ? person.userId : undefined]);
	for (const [userId, rivals] of byUser) {
		if (rivals.length === 1) continue;
		const [owner, ...others] = rivals.sort((a, b) => strength(a) - strength(b));
		for (const other of others) {
			const difference = differenceOf(owner.details, other.details);
			const message = `This row and ${owner.rows[0].subject} both match user ${userId} in Bold, and they differ in their ${difference}`;
			findings.set(
				other,
				difference ? { failure: contradiction(message) } : { outcome: 'unchanged' },
			);
		}
	}
	return findings;
}

export function sharingFailure(rows: PersonRow[], shared: string, difference: string): Failure {
	const subjects = someOf(rows.map(({ subject }) => subject));
	return contradiction(
		`These rows share one ${shared} and differ in their ${difference}: ${subjects}`,
	);
}

/** Refuses the rows in which one external ID stands for two people. */
function refusalsFor(rows: PersonRow[]): Map<PersonRow, Failure> {
	const refusals = new Map<PersonRow, Failure>();
	const byId = indexBy(rows, (row) => [
		row.isActive && !row.refusal ? row.details.externalId : undefined,
	]);
	for (const same of byId.values()) {
		if (same.length === 1) continue;
		const kind = same.some(({ details }) => details.email) ? 'email' : 'phone';
		if (new Set(same.flatMap(({ details }) => details[kind] ?? [])).size <= 1) continue;
		const failure = sharingFailure(same, 'external ID', kind);
		for (const row of same) refusals.set(row, failure);
	}
	return refusals;
}

/** Finds the person whom a row without an email belongs to, among those who have its phone. */
function sameByPhone(row: PersonRow, sharers: Draft[]): Draft | undefined {
	const among = (fits: (other: PersonRow) => boolean): Draft[] =>
		sharers.filter(({ rows }) =>
			rows.some(
				(other) =>
					!differIn('externalId', row.details, other.details) &&
					!namesDiffer(row.details, other.details) &&
					fits(other),
			),
		);
	const [sure] = among(({ details }) => namesAgree(row.details, details));
	const [alike] = among(({ details }) => !details.email);
	if (sure ?? alike) return sure ?? alike;
	const [likely, ...others] = among(({ isActive }) => isActive && row.isActive);
	if (!likely || others.length > 0) return undefined;
	likely.doubtfulRow ??= row;
	return likely;
}

/** One row's details. Its gaps are filled from the other rows that are about the same person. */
function detailsFrom({ rows }: ListedPerson, own = rows[0]): Details {
	if (rows.length === 1) return own.details;
	const email = rows.find(({ details }) => details.email)?.details.email;
	return rows
		.filter(({ isActive }) => isActive === own.isActive)
		.reduce<Details>(
			(details, row) =>
				differenceOf(details, row.details) ? details : { ...row.details, ...given({ ...details }) },
			{ ...own.details, email },
		);
}
