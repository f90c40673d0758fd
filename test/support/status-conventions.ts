/** Where a status breaks the rules that Flux and kstatus go by. */
export function conventionFaults({ status }: any): string[] {
  if (status.observedGeneration === -1) return status.conditions ? ['conditions without an observed generation'] : [];
  const find = (type: string) => status.conditions?.find((condition) => condition.type === type);
  const [ready, reconciling, stalled] = ['Ready', 'Reconciling', 'Stalled'].map(find);
  const rules = {
    'Ready is missing': !ready,
    'Reconciling and Stalled together': reconciling && stalled,
    'Stalled without Ready=False': stalled && ready?.status !== 'False',
    'Ready while Reconciling': reconciling && ready?.status === 'True',
    'Reconciling or Stalled is present but not True': [reconciling, stalled].some(
      (one) => one && one.status !== 'True',
    ),
    'generations disagree': status.conditions?.some((one) => one.observedGeneration !== status.observedGeneration),
  };
  return Object.entries(rules).flatMap(([fault, broken]) => (broken ? fault : []));
}
