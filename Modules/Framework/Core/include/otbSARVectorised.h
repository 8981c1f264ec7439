// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARVectorised_h
#define otbSARVectorised_h

namespace otb::sar
{

/** The bytes in a vector of the instruction set that Highway has chosen for this machine. */
int VectorBytes();

#ifdef __x86_64__
template <class TLoop>
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw"), gnu::flatten]] auto WithAvx512(TLoop loop)
{
  return loop();
}

template <class TLoop>
[[gnu::target("avx2"), gnu::flatten]] auto WithAvx2(TLoop loop)
{
  return loop();
}
#endif

/** Runs a plain loop as the compiler vectorises it for this machine, which changes no bit of its result. The loop
 * should capture by value, so that its stores cannot alter its bounds. */
template <class TLoop>
auto Vectorised(TLoop loop)
{
#ifdef __x86_64__
  if (const int bytes = VectorBytes(); bytes >= 32)
  {
    return bytes >= 64 ? WithAvx512(loop) : WithAvx2(loop);
  }
#endif
  return loop();
}

/** Whether `holds` is true of each index under `count`. It tries all of them, which can be vectorised. */
template <class TIndex, class TPredicate>
bool HoldsForAll(TIndex count, TPredicate holds)
{
  return Vectorised(
      [=]
      {
        int failures = 0;
        for (TIndex i = 0; i < count; ++i)
        {
          failures |= holds(i) ? 0 : 1;
        }
        return failures == 0;
      });
}

/** Calls `step` for each index under `count`, as Vectorised does. No step may read what another writes. */
template <class TIndex, class TStep>
void ForEachLane(TIndex count, TStep step)
{
  Vectorised(
      [=]
      {
#ifndef __clang__
#pragma GCC ivdep
#endif
        for (TIndex i = 0; i < count; ++i)
        {
          step(i);
        }
      });
}

} // namespace otb::sar

#endif
