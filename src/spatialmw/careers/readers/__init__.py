"""Readers of the files that only this part takes, and the settings for which `spatialmw check` calls them."""

from spatialmw.careers.readers import job_histories, nlsy79

READERS = {
    "histories": job_histories.read_histories,
    "nlsy.people": nlsy79.read_people,
    "nlsy.employers": nlsy79.read_employers,
    "nlsy.locations": nlsy79.read_locations,
}
