import { deviceGroupList } from '../../api/deviceGroups';
import { deviceList } from '../../api/devices';
import { readAll } from '../../api/paging';
import type { Named } from '../../api/record';
import { type UserGroup, userGroupList } from '../../api/userGroups';
import { indexBy, someOf } from '../../input/lists';
import { nameKey } from '../../input/value';
import { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { isBlockGroup } from '../people/blocks';
import { acrossOrganizations, noteGroup } from './directory';

type NameFinder = (bold: BoldClient, organizationId?: number) => Promise<Named[]>;

const NAMED: Record<'device' | 'deviceGroup' | 'userGroup', NameFinder> = {
	device: async (bold, organizationId) => await readAll(bold, deviceList({ organizationId })),
	deviceGroup: async (bold, given) =>
		await acrossOrganizations(bold, given, (organizationId) => deviceGroupList({ organizationId })),
	userGroup: async (bold, given) =>
		await acrossOrganizations(bold, given, (organizationId) => userGroupList({ organizationId })),
};

/**
 * Gives the ID of the one record with this whole name. A similar name is never taken, since it
 * would be another door.
 */
export async function idByName(
	bold: BoldClient,
	{
		kind,
		label,
		name,
		organizationId,
	}: { kind: keyof typeof NAMED; label: string; name: string; organizationId?: number },
): Promise<number> {
	const { all, byName } = await bold.once(`names ${kind} ${organizationId}`, async () => {
		const all = await NAMED[kind](bold, organizationId);
		return { all, byName: indexBy(all, (record) => [record.name && nameKey(record.name)]) };
	});
	const wanted = nameKey(name);
	const matches = byName.get(wanted) ?? [];
	// All block groups count alike, so any one of them stands for the others.
	const isBlock = kind === 'userGroup' && matches.some(isBlockGroup);
	if (matches.length === 1 || isBlock) {
		if (kind === 'userGroup') await noteGroup(bold, matches[0] as UserGroup);
		return matches[0].id;
	}

	const show = (records: Named[]): string =>
		someOf(records.map(({ id, name }) => `${name ?? 'no name'} (ID ${id})`));
	if (matches.length > 1) {
		throw new Failure(`'${label}' fits ${matches.length} names: ${show(matches)}`, {
			code: 'SeveralMatches',
			got: name,
			advice: 'Choose it by ID, or rename one in Bold.',
		});
	}
	const likeness = (record: Named): number =>
		Number(nameKey(record.name ?? '').includes(wanted.slice(0, 3)));
	const candidates = show(all.toSorted((a, b) => likeness(b) - likeness(a))) || 'none';
	throw new Failure(`'${label}' fits no name in Bold, which has ${candidates}`, {
		code: 'NoMatch',
		got: name,
		advice: 'Give the whole name, or choose it by ID.',
	});
}
