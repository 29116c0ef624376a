// The tests of clusters mostly wait, and must not leave a core idle.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]
