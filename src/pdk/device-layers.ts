// The layers by which a checker knows capacitors and resistors.
import { type FilmLayer, metalNamed, type Pdk, plainResistor, type ResistorKind, resistorKinds } from './pdk.js';

/** The plates make a capacitor where this lies too. A plate layer or an opening does so with a marker or without. */
export function capacitorLayer(pdk: Pdk): string {
  const { topPlate, capacitorMarker } = pdk.roles;
  return pdk.capacitor.opening ?? (metalNamed(pdk, topPlate).isPlate ? topPlate : capacitorMarker);
}

/** A film that no kind uses still conducts. */
export function kindsOfFilm(pdk: Pdk, film: FilmLayer): ResistorKind[] {
  const kinds = resistorKinds(pdk).filter(({ body }) => body === film.name);
  return kinds.length > 0 ? kinds : [plainResistor(film)];
}
