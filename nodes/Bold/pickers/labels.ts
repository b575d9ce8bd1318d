import type { IDataObject } from 'n8n-workflow';
import { objectOf, personName, textIn } from '../transport/reply';

export function plainLabel(record: IDataObject): string {
	return textIn(record.name) ?? `ID ${record.id}`;
}

/** Two people can have one name, so the label adds what tells them apart. */
export function userLabel(user: IDataObject): string {
	const name = personName(user);
	const contact = textIn(user.emailAddress) ?? textIn(user.phoneNumber) ?? `ID ${user.id}`;
	return name && name !== contact ? `${name} (${contact})` : contact;
}

export function shareLabel(share: IDataObject): string {
	const { user, userGroup } = objectOf(share.receiver);
	const { device, deviceGroup } = objectOf(share.source);
	if (!(user ?? userGroup) || !(device ?? deviceGroup)) return plainLabel(share);
	const who = user ? userLabel(objectOf(user)) : plainLabel(objectOf(userGroup));
	const until = share.endDate ? `until ${share.endDate}` : 'permanent';
	return `${who}: ${plainLabel(objectOf(device ?? deviceGroup))}, ${until}`;
}
