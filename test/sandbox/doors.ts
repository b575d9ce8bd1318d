import type { Json } from './http';
import { DOORS, ORGANIZATION_ID, type Row, type Store } from './store';

/** A share that another app made, for the front door unless `terms` say otherwise. */
export function addShare(store: Store, receiver: Json, terms: Json = {}): number {
	const source = { device: { id: DOORS.front, name: 'Front door' } };
	return store.add(store.shares, { source, receiver, ...terms });
}

/** A user group that another app made. */
export function addGroup(store: Store, name: string, members: number[] = []): number {
	return store.add(store.userGroups, {
		name,
		organizationId: ORGANIZATION_ID,
		members: new Set(members),
	});
}

/** Whether a share opens its door now or later, by the clock at that door. */
export function isLive(store: Store, { source, endDate, endTime }: Row): boolean {
	const timeZone = String(store.devices.get(Object(source).device?.id)?.timeZone ?? 'UTC');
	const now = new Date(Date.now()).toLocaleString('sv', { timeZone });
	return !endDate || `${endDate} ${endTime ?? '23:59:59'}` > now;
}

export function liveShares(store: Store): Row[] {
	return [...store.shares.values()].filter((share) => isLive(store, share));
}

/** The doors that open for a user, now or later. */
export function doorsOf(store: Store, userId: number): number[] {
	if (!store.users.has(userId)) return [];
	if (store.users.get(userId)?.superUser) return [...store.devices.keys()];
	const doors = liveShares(store).flatMap(({ source, receiver }) => {
		const { user, userGroup } = Object(receiver);
		const { device, deviceGroup } = Object(source);
		if (user?.id !== userId && !store.userGroups.get(userGroup?.id)?.members.has(userId)) return [];
		return device ? [device.id] : [...(store.deviceGroups.get(deviceGroup.id)?.members ?? [])];
	});
	return [...new Set<number>(doors)].sort();
}

/** The live shares that a web key or an invitation leads to. */
export function sharesBehind(store: Store, link: string): Row[] {
	return liveShares(store).filter(({ webKey, receiver }) => {
		const user = store.users.get(Object(receiver).user?.id);
		return user && (webKey === link || Object(user.invitation).url === link);
	});
}

/** What a guest does with an invitation in Bold's app. */
export function acceptInvitation(store: Store, userId: number): void {
	Object.assign(store.users.get(userId) ?? {}, {
		registered: true,
		account: { id: store.nextId() },
		invitation: undefined,
	});
}
