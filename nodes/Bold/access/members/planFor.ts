import { PAGE_SIZE, readAll } from '../../api/paging';
import { userList } from '../../api/users';
import type { BoldClient } from '../../transport/client';
import { attempt } from '../../transport/failure';
import { listedUsers } from '../lookups/directory';
import { changesFor } from './identity';
import type { Memberships } from './memberships';
import type { ListedPerson } from './people';
import { type Plan, planMembers } from './plan';
import type { Target } from './users';

/**
 * Makes the plan. A former member may still have a contact that it gives to someone else, and Bold
 * would refuse that on every run, so it then looks at the organization's other users too.
 */
export async function planFor(
	bold: BoldClient,
	listed: ListedPerson[],
	memberships: Memberships,
	target: Target,
): Promise<Plan> {
	const { organizationId, isOnePerson } = target;
	const plan = planMembers(listed, memberships, target);
	const getsContact = ({ outcome, details, user = {} }: ListedPerson): unknown => {
		const changes = outcome === 'updated' ? changesFor(details, user) : undefined;
		return changes?.phoneNumber ?? (isOnePerson && changes?.emailAddress);
	};
	if (!plan.people.some(getsContact)) return plan;
	// One person is worth one page. Past that, Bold's refusal shows that a contact is taken.
	const users = await attempt(
		isOnePerson
			? readAll(bold, userList({ organizationId }), { limit: PAGE_SIZE })
			: listedUsers(bold, organizationId),
	);
	return Array.isArray(users) ? planMembers(listed, memberships, target, users) : plan;
}
