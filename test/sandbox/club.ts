import { addGroup, addShare } from './doors';
import { DOORS, type Store } from './store';

export const CLUB_DOORS: Record<string, number> = { Flex: DOORS.london, Workshop: DOORS.storage };

export interface ClubMember {
	id: string;
	firstName: string;
	lastName: string;
	email: string;
	plan: string;
	status: string;
	ends: string;
	/** The user whom staff invited for them, if any. */
	userId?: number;
}

/** How staff wrote down the first members. Together these are the rows that need a suggested match. */
export const BY_HAND = { nameOnly: 35, nickname: 17, oldEmail: 5 };

export function clubMember(number: number): ClubMember {
	return {
		id: `M-${number}`,
		firstName: 'Desk',
		lastName: `Number${number}`,
		email: `desk${number}@example.com`,
		plan: number % 3 === 0 ? 'Workshop' : 'Flex',
		status: 'Active',
		ends: '',
	};
}

/** Fills Bold as a club's staff would by hand, for the first `invited` of a list of `size`, and gives that list. */
export function addClub(store: Store, size = 300, invited = 200): ClubMember[] {
	const groups = new Map(
		Object.entries(CLUB_DOORS).map(([plan, id]) => {
			const groupId = addGroup(store, plan);
			addShare(store, { userGroup: { id: groupId } }, { source: { device: { id } } });
			return [plan, store.userGroups.get(groupId)];
		}),
	);
	const ways = Object.entries(BY_HAND).flatMap(([way, count]) => Array<string>(count).fill(way));
	return Array.from({ length: size }, (_, number) => {
		const member = clubMember(number);
		if (number >= invited) return member;
		const { firstName, lastName, email, plan } = member;
		const emailAddress = { nameOnly: undefined, oldEmail: `old.${email}` };
		const userId = store.addUser({
			firstName: ways[number] === 'nickname' ? 'Dee' : firstName,
			lastName,
			emailAddress: ways[number] in emailAddress ? Object(emailAddress)[ways[number]] : email,
			account: { id: store.nextId() },
		});
		groups.get(plan)?.members.add(userId);
		return { ...member, userId };
	});
}

/** The list, with the columns of the example plans.csv. */
export function clubFile(members: ClubMember[]): string {
	const rows = members.map(({ id, firstName, lastName, email, plan, status, ends }) =>
		[id, `${firstName} ${lastName}`, email, plan, status, '', ends].join(),
	);
	return ['Member ID,Name,Email,Plan,Status,Starts,Ends', ...rows].join('\n');
}
