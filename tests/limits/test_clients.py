from benchmarks import clients


def test_a_few_clients_at_once_meet_no_error_and_lose_no_job():
    measured = {one.name: one for one in clients.measure(seconds=1, count=5)}
    assert measured["Jobs started"].value >= 5
    assert [one.value for one in measured.values() if one.limit is not None] == [0, 0]
