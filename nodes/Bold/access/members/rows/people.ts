import { given } from '../../../api/merge';
import type { GroupWithMembers } from '../../../api/userGroups';
import { indexBy, someOf } from '../../../input/lists';
import { IDENTIFIERS } from '../../../input/table/columnNames';
import { badInput, Failure } from '../../../transport/failure';
import { type Contact, type Details, differIn } from '../../people/details';
import { contradiction } from '../../people/doubts';
import { namesAgree, namesConflict } from '../../people/names';
import type { KnownUser } from '../../people/userIndex';
import { compareRows, differenceOf, type Likeness } from '../../people/whoIsWho';
import { inListOrder, type PersonRow } from './read';

/** How a list is compared with the groups. */
export interface Policy {
	updateDetails: boolean;
	keepUnlisted?: boolean;
	skipRowsWithoutContact?: boolean;
	/** Rows of different people with one email are one member. */
	shareUserByEmail?: boolean;
	/** Each suggested match is that row's user. */
	acceptMatches?: boolean;
}

/** One member that the list asks for, or one that it says is out, and what is to become of them. */
export type ListedPerson = Readonly<{
	/** More than one for someone who is listed twice, or for people who share a user by its email. */
	rows: PersonRow[];
	details: Details;
	/** `added` is for someone who is in none of the groups yet. */
	outcome: 'added' | 'unchanged' | 'updated' | 'inactive' | 'skipped';
	userId?: number;
	/** The person's further users. */
	otherUserIds?: number[];
	/** The details that Bold has for this person. */
	user?: Details;
	created?: boolean;
	isSuperUser?: boolean;
	/** The users whom this person may be, if their failure is a doubt. */
	mayBe?: KnownUser[];
	/** The member who was suggested for this person, and whom the builder has accepted. */
	acceptedAs?: KnownUser;
	/** Whether this run has sent their details to Bold. */
	hasSentDetails?: boolean;
	/** The external ID that Bold had for their user, if this run replaces it. */
	replacedId?: string;
	/** Their user keeps another external ID, which a list of one of its other groups may own. */
	keepsId?: boolean;
	/** The user who still has this person's phone, and whose own row no longer does. */
	takesPhoneFrom?: number;
	/** For each contact that was left out, the reason. */
	leftOut?: Partial<Record<Contact, string>>;
	/** A row with only a phone that was counted as theirs, and could also be a housemate's. */
	doubtfulRow?: PersonRow;
	failure?: Failure;
}>;

/** A person whom one function is still putting together, and whom no other has seen yet. */
type Draft = { -readonly [Name in keyof ListedPerson]: ListedPerson[Name] };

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

	for (const person of people) person.rows.sort(inListOrder);
	return people
		.flatMap((person) => settle(person, policy))
		.sort((a, b) => inListOrder(a.rows[0], b.rows[0]));
}

/** Gives rows that were joined their details. If they are of different people, it refuses or parts them. */
function settle(joined: Draft, policy: Policy): ListedPerson[] {
	const { rows } = joined;
	const first = rows.find(({ isActive }) => isActive);
	const individuals = individualsIn(rows);
	if (!first)
		return individuals.map((own) => ({
			...joined,
			rows: own,
			details: detailsFrom(own),
			outcome: 'inactive',
		}));
	const details = detailsFrom(individuals.find((own) => own.includes(first)) ?? rows, first, rows);
	if (individuals.length > 1 && !policy.shareUserByEmail)
		return [{ ...joined, details, failure: oneEmailForTwo(rows) }];
	const isKnowable = joined.failure ?? IDENTIFIERS.some((kind) => details[kind]);
	return [{ ...joined, details, ...(!isKnowable && withoutContact(policy)) }];
}

/** Sorts rows that share an email by the person whom they are about. */
function individualsIn(rows: PersonRow[]): PersonRow[][] {
	if (rows.length === 1) return [rows];
	const individuals: PersonRow[][] = [];
	for (const row of rows) {
		const likenessTo = ({ details }: PersonRow): Likeness => compareRows(row.details, details);
		const own =
			individuals.find((one) => one.map(likenessTo).includes('one person')) ??
			individuals.find((one) => !one.map(likenessTo).includes('two people'));
		if (own) own.push(row);
		else individuals.push([row]);
	}
	return individuals;
}

function oneEmailForTwo(rows: PersonRow[]): Failure {
	return contradiction(
		`These rows share one email and are of different people: ${someOf(rows.map(({ label }) => label))}`,
		"Give each person an email of their own, or leave it out of the row of someone who is out. If they are one person, give the rows one name. If they share one app, switch on the option 'Share User by Email'.",
	);
}

/**
 * The ways in which a user can be this person's, one for each row, with those that are in first.
 * `compared` is what the row says, and `stored` is what its user should then have.
 */
export function identitiesOf({
	rows,
	details,
}: ListedPerson): Array<{ compared: Details; stored: Details }> {
	if (rows.length === 1) return [{ compared: details, stored: details }];
	const individuals = individualsIn(rows);
	return rows
		.toSorted((a, b) => Number(b.isActive) - Number(a.isActive))
		.map((row) => {
			const own = individuals.find((one) => one.includes(row)) ?? rows;
			const current = row.isActive ? row : own.find(({ isActive }) => isActive);
			return {
				compared: detailsFrom(own, row, rows),
				stored: detailsFrom(own, current ?? row, rows),
			};
		});
}

export const NO_CONTACT = badInput(
	'The row has no email or phone',
	"Fill one in, or remove the row. If such rows belong in the list, switch on the option 'Skip Rows Without Contact'.",
);

/** Skips or refuses a person who is no member yet, and has no email or phone to create a user with. */
export function withoutContact({ skipRowsWithoutContact }: Policy): Partial<ListedPerson> {
	return skipRowsWithoutContact ? { outcome: 'skipped' } : { failure: NO_CONTACT };
}

export function withoutContactOf(person: ListedPerson, kind: Contact, owner: string): ListedPerson {
	const note = `The ${kind} was left out: Bold allows one user for ${kind === 'phone' ? 'a number' : 'an address'}, and this one is for ${owner}.`;
	return {
		...person,
		details: { ...person.details, [kind]: undefined },
		leftOut: { ...person.leftOut, [kind]: note },
	};
}

export function sharingFailure(rows: PersonRow[], shared: string, difference: string): Failure {
	const labels = someOf(rows.map(({ label }) => label));
	return contradiction(
		`These rows share one ${shared} and differ in their ${difference}: ${labels}`,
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
					!namesConflict(row.details, other.details) &&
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
function detailsFrom(rows: PersonRow[], own = rows[0], household = rows): Details {
	if (household.length === 1) return own.details;
	const email = household.find(({ details }) => details.email)?.details.email;
	return rows
		.filter(({ isActive }) => isActive === own.isActive)
		.reduce<Details>(
			(details, row) =>
				differenceOf(details, row.details) ? details : { ...row.details, ...given({ ...details }) },
			{ ...own.details, email },
		);
}

export function isOut({ outcome, failure }: ListedPerson): boolean {
	return outcome === 'inactive' && !failure;
}

/** Refuses a person whom these users may be. */
export function inDoubt(person: ListedPerson, mayBe: KnownUser[], failure: Failure): ListedPerson {
	return { ...person, mayBe, failure };
}

/** The groups that a person's rows ask for, over all the rows that are in. */
export function groupsWantedBy(
	{ rows }: ListedPerson,
	{ groups: all }: { groups: GroupWithMembers[] },
): GroupWithMembers[] {
	return [...new Set(rows.flatMap(({ isActive, groups = all }) => (isActive ? groups : [])))];
}
