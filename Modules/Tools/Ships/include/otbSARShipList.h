// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShipList_h
#define otbSARShipList_h

#include "otbSARCandidate.h"
#include "otbSARObjectWriter.h"

namespace otb::sar
{

/** The candidates of all swaths of a product, each once, with their numbers and their fields. */
class ShipList
{
public:
  struct Entry
  {
    Candidate candidate;
    std::size_t swath = 0;
    /** From 1, among the ships or among what was set aside. */
    Index id = 0;
    /** Of the ship that casts it, or 0. */
    Index sourceId = 0;
  };

  /** An empty name is that of an image without swaths. */
  void AddSwath(const std::string& name, const GroundModel& ground, std::vector<Candidate> candidates);

  /** Keeps the strongest view of what two bursts or two swaths show, and numbers the rest. */
  void Finish();

  const std::vector<Entry>& Entries() const
  {
    return m_Entries;
  }
  const GroundModel& GroundOf(const Entry& entry) const
  {
    return m_Swaths[entry.swath].ground;
  }

  /** Of the ships, or of what was set aside. They follow area_px. */
  static std::vector<ObjectField> Fields(bool ofShips);
  std::vector<FieldValue> ValuesOf(const Entry& entry) const;

  Index Ships() const;

  /** How many are ships, and how many were set aside for each reason. */
  std::string Summary() const;

private:
  struct Swath
  {
    std::string name;
    GroundModel ground;
  };

  void DropRepeats();
  void FindSources();

  std::vector<Swath> m_Swaths;
  std::vector<Entry> m_Entries;
  Index m_Repeats = 0;
};

} // namespace otb::sar

#endif
