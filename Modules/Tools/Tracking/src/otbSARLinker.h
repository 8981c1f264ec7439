// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLinker_h
#define otbSARLinker_h

#include "otbSARSightings.h"
#include "otbSARTrail.h"

namespace otb::sar
{

/** Links sightings from frame to frame, by Kalman filters of constant velocity and a Hungarian assignment. */
class Linker
{
public:
  /** Frames come one after the other. */
  void Add(Index frame, const std::vector<Sighting>& sightings);

  /** In the order of their first frames. */
  std::vector<Trail> Finish();

private:
  struct Follower
  {
    Follower(Index frame, const Sighting& sighting);

    void Predict();
    void Update(Index frame, const Sighting& sighting);
    /** The square of the distance from the prediction, over its variance. */
    double Surprise(const Sighting& sighting) const;
    double Variance(const Sighting& sighting) const;
    bool IsConfirmed() const;

    cv::Point2d place;
    cv::Point2d velocity;
    /** Of the place and the velocity along either axis. */
    cv::Matx22d covariance;
    Trail trail;
    /** The frames since its last sighting. */
    int missed = 0;
    bool isServed = false;
  };

  void Assign(Index frame, const std::vector<Sighting>& sightings, bool confirmed, std::vector<bool>& isTaken);
  void Retire(Follower& follower);

  std::vector<Follower> m_Followers;
  std::vector<Trail> m_Trails;
};

} // namespace otb::sar

#endif
