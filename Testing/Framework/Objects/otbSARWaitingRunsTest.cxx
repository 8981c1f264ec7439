// SPDX-License-Identifier: Apache-2.0
#include "otbSARWaitingRuns.h"

#include <gtest/gtest.h>

namespace otb::sar
{

TEST(WaitingRuns, ComeBackInOrderAndJoinedFromMemoryOrFromTheFile)
{
  for (const std::size_t memory : {std::size_t{0}, 3 * sizeof(sar::Run), std::size_t{1} << 20})
  {
    for (const bool keepsDetails : {false, true})
    {
      WaitingRuns waiting(keepsDetails, memory);
      for (const Index top : {0, 2})
      {
        for (const Index left : {0, 10})
        {
          for (const Index row : {top, top + 1})
          {
            waiting.Put(row, {{row, left, left + row, 1, ObjectAttributes(5)},
                              {row, left + 7, left + 9, 2, ObjectAttributes(6, {}, 0, static_cast<int>(left / 10))}});
          }
        }
        for (const Index row : {top, top + 1})
        {
          std::vector<std::array<double, 5>> found;
          for (const sar::Run& run : waiting.Take(row, {{row, 20, 21, 3, ObjectAttributes(7)}}))
          {
            found.push_back({1.0 * run.row, 1.0 * run.first, 1.0 * run.last, run.score, run.attributes.Peak()});
          }
          const double kept = keepsDetails ? 1 : 0;
          const auto y = static_cast<double>(row);
          EXPECT_EQ(found, (decltype(found){{y, 0, y, kept, 5 * kept},
                                            {y, 7, 10 + y, 2 * kept, 6 * kept},
                                            {y, 17, 19, 2 * kept, 6 * kept},
                                            {y, 20, 21, 3, 7}}));
        }
      }
    }
  }
}

} // namespace otb::sar
