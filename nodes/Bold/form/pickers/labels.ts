import type { Named } from '../../api/record';
import type { Share } from '../../api/shares';
import { personName, type User } from '../../api/users';

export function plainLabel({ id, name }: Named): string {
	return name ?? `ID ${id}`;
}

/** Two people can have one name, so the label adds what tells them apart. */
export function userLabel(user: User): string {
	const name = personName(user);
	const contact = user.email ?? user.phone ?? `ID ${user.id}`;
	return name && name !== contact ? `${name} (${contact})` : contact;
}

export function shareLabel({ id, user, userGroup, door, terms }: Share): string {
	const who = user ? userLabel(user) : userGroup && plainLabel(userGroup);
	if (!who || !door) return plainLabel({ id });
	return `${who}: ${plainLabel(door)}, ${terms.endDate ? `until ${terms.endDate}` : 'permanent'}`;
}
