 nonsense
