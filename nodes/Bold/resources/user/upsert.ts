import { syncPerson } from '../../access/members/onePerson';
import { aboutPerson } from '../../access/subjects';
import { USER_GROUPS } from '../../api/userGroups';
import { USERS } from '../../api/users';
import { notice } from '../../form/field';
import { groupsIn, groupTable } from '../../form/groupTable';
import { operation } from '../../form/operation';
import { userKind } from '../../form/userKind';
import { valueKey, valuesIn } from '../../input/status/valueList';
import { Failure } from '../../transport/failure';
import { person } from './person';

export const upsert = operation({
	name: 'Create or Update',
	value: 'upsert',
	action: 'Create or update user',
	description: 'Create a new record, or update the current one if it already exists (upsert)',
	endpoints: [
		USER_GROUPS.list,
		USER_GROUPS.get,
		USERS.createManaged,
		USERS.create,
		USERS.list,
		USERS.get,
		USERS.update,
		USER_GROUPS.addUsers,
		USER_GROUPS.removeUsers,
	],
	fields: {
		help: notice({
			displayName:
				"Send the person's present state, with all their plans. Map only contacts that they have proved to be their own, because a contact can find an existing user.",
			name: 'personNotice',
			type: 'notice',
			default: '',
		}),
		...person,
		...groupTable,
		userKind,
	},
	mustAgree({ row }) {
		const on = valuesIn(row.groupCell).map(valueKey).sort().join();
		return on ? { about: String(row.details.externalId), on } : undefined;
	},
	check({ row }, { disagrees }) {
		if (!disagrees) return;
		throw new Failure("Several items of this run have this 'External ID', with different values", {
			code: 'Contradiction',
			advice:
				'Each item would undo the one before. Send one item for each person, with all their running plans in it.',
			got: row.details.externalId,
		});
	},
	claim: ({ row, groups }) => aboutPerson(row.details, groupsIn(groups)),
	perform: syncPerson,
});
